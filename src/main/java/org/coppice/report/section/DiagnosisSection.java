package org.coppice.report.section;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.Panel;
import org.coppice.report.figure.Shading;
import org.coppice.report.page.CellMap;
import org.coppice.report.page.Citation;
import org.coppice.report.page.EstimatePanels;
import org.coppice.report.page.Page;
import org.coppice.report.page.Page.Cell;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;
import org.coppice.schema.DiagnosisSchemas.AucScores;
import org.coppice.schema.Field;
import org.coppice.space.Raster;

/**
 * How well a fit predicts: the AUC beside that of the model without interactions, and maps of
 * intensity and residuals.
 */
public final class DiagnosisSection {
  private static final int OPEN_MAPS = 9;
  private static final int MAX_MAPS = 90;
  private static final double RESIDUAL_LIMIT = 4;

  /** Intensities are drawn from an eighth to eight times the map's mean. */
  private static final double FOLD = 8;

  private DiagnosisSection() {}

  public static void write(GroupTables analysis, Page page) {
    ResultRows<AucScores> auc = analysis.table(AucScores.TABLE);
    if (auc.isEmpty()) {
      return;
    }
    page.heading("How well the model predicts");
    page.paragraph(
        "The AUC is the chance that the model ranks the place of a tree above a random place: 0.5 is guessing, and 1 is perfect. "
            + "The gain over the model without interactions is what the neighbours add. Only the held-out AUC is free of overfitting.");
    page.figure(
        "auc",
        "AUC of each species",
        Figure.of(
            Stream.of(
                    aucPanel(auc, "On the fitted trees", AucScores.AUC, AucScores.AUC_POISSON),
                    aucPanel(
                        auc,
                        "On held-out blocks",
                        AucScores.AUC_HELD_OUT,
                        AucScores.AUC_POISSON_HELD_OUT))
                .flatMap(Optional::stream)
                .toList(),
            2),
        "The line marks guessing.");
    page.folded(
        "The AUC, as a table",
        () ->
            page.table(
                auc,
                Cell.text("Species", AucScores.SPECIES),
                Cell.number("Trees", AucScores.TREES),
                Cell.number("AUC", AucScores.AUC),
                Cell.number("Without interactions", AucScores.AUC_POISSON),
                Cell.number("Held out", AucScores.AUC_HELD_OUT),
                Cell.number("Held out, without interactions", AucScores.AUC_POISSON_HELD_OUT),
                Cell.text("Reason", AucScores.REASON)));
    page.method(
        "The fit was assessed by the area under the ROC curve of its conditional intensity, beside that of a Poisson model with the covariates alone ("
            + Citation.FLINT
            + ")"
            + (auc.has(AucScores.AUC_HELD_OUT)
                ? ", and again on blocks held out in "
                    + analysis.setting("diagnose.folds")
                    + " folds."
                : "."));
    maps(
        analysis,
        auc.sortedBy(entry -> -entry.number(AucScores.TREES)).distinct(AucScores.SPECIES),
        page);
  }

  private static Optional<Panel> aucPanel(
      ResultRows<AucScores> auc,
      String title,
      Field.Real<AucScores> model,
      Field.Real<AucScores> poisson) {
    return !auc.has(model)
        ? Optional.empty()
        : Optional.of(
            new EstimatePanels(
                    "AUC", EstimatePanels.Scale.PLAIN, 0.5, "the model", "without interactions")
                .panel(
                    title,
                    auc.stream()
                        .map(
                            entry ->
                                new EstimatePanels.Item(
                                    entry.species(),
                                    entry.number(model),
                                    Double.NaN,
                                    Double.NaN,
                                    entry.number(poisson)))
                        .toList()));
  }

  private static void maps(GroupTables analysis, List<String> byAbundance, Page page) {
    int most = Math.max(OPEN_MAPS, analysis.share(MAX_MAPS));
    Set<String> wanted = Set.copyOf(byAbundance.subList(0, Math.min(most, byAbundance.size())));
    Map<String, List<CellMap>> maps =
        CellMap.read(analysis, wanted).stream()
            .sorted(Comparator.comparingInt(map -> byAbundance.indexOf(map.species())))
            .collect(Collectors.groupingBy(CellMap::kind));
    if (maps.isEmpty()) {
      return;
    }
    page.heading("Maps");
    Shading intensity =
        Shading.Ramp.sequential(-Math.log(FOLD), Math.log(FOLD), "≤ 1/8 of the mean", "≥ 8 times");
    draw(
        "intensity",
        "Where the model expects each species",
        maps.getOrDefault("intensity", List.of()).stream()
            .limit(most)
            .map(map -> map.panel(logOverMean(map.raster()), intensity))
            .toList(),
        intensity,
        "The conditional intensity, from the habitat and the neighbours, on a logarithmic scale. The folder maps has the full grids.",
        page);
    Shading residual =
        Shading.Ramp.diverging(RESIDUAL_LIMIT, "fewer trees than expected ≤ -4", "≥ 4 more");
    draw(
        "residuals",
        "Where the model is wrong",
        maps.getOrDefault("residual", List.of()).stream()
            .limit(most)
            .map(map -> map.panel(map.raster(), residual))
            .toList(),
        residual,
        "Smoothed residuals, in standard deviations. Wide, strong patches suggest habitat that the model lacks.",
        page);
  }

  private static Raster logOverMean(Raster map) {
    double mean = Arrays.stream(map.values()).filter(Double::isFinite).average().orElse(1);
    return new Raster(
        map.grid(), Arrays.stream(map.values()).map(value -> Math.log(value / mean)).toArray());
  }

  private static void draw(
      String name, String title, List<Panel> panels, Shading shading, String caption, Page page) {
    int open = Math.min(OPEN_MAPS, panels.size());
    page.figure(name, title, Figure.of(panels.subList(0, open), 3).shadedBy(shading), caption);
    if (panels.size() > open) {
      page.folded(
          "The next " + (panels.size() - open) + " maps, by abundance",
          () ->
              page.figure(
                  name + "-more",
                  title,
                  Figure.of(panels.subList(open, panels.size()), 3).shadedBy(shading),
                  ""));
    }
  }
}
