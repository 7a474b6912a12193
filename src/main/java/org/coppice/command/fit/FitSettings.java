package org.coppice.command.fit;

import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.PenaltySpec;
import org.coppice.gibbs.design.DummySpec;
import org.coppice.gibbs.design.Estimator;
import org.coppice.inference.Inference;
import org.coppice.run.Run;
import org.coppice.settings.Settings;
import org.coppice.space.Points;
import org.coppice.table.Sheet;

/** The settings that decide a fit, checked. */
public final class FitSettings implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Settings settings;
  private final ModelSettings model;
  private final DummySpec dummies;
  private final PenaltySpec penalty;
  private final InferenceSettings inference;

  public FitSettings(Settings settings) {
    this.settings = settings;
    model = new ModelSettings(settings);
    dummies =
        new DummySpec(
            settings.choice("dummies.kind", DummySpec.Kind.class),
            settings.number("dummies.factor", 0, 1e6),
            settings.count("dummies.minimum", dummiesAtLeast(settings)),
            null,
            settings.flag("dummies.share_minimum"),
            settings.flag("dummies.leave_one_out"));
    penalty = PenaltySettings.read(settings, ModelSettings.hasRings(settings));
    inference = new InferenceSettings(settings);
  }

  /** How dummies are drawn, leaving aside any file of them. */
  public DummySpec dummies() {
    return dummies;
  }

  /** The penalty of a saved model, which a search may have given other terms than the settings. */
  public PenaltySpec penalty(Model saved) {
    return PenaltySettings.read(settings, saved.hasRings());
  }

  private static int dummiesAtLeast(Settings settings) {
    return settings.number("dummies.factor") > 0 ? 0 : 1;
  }

  /** The estimator, with the files that the settings name read. */
  public Estimator load(Run run) {
    DummySpec.Given given =
        settings.has("dummies.file")
            ? given(Sheet.read(run.storage(), settings.path("dummies.file")))
            : null;
    return new Estimator(
        model.load(run),
        new DummySpec(
            dummies.kind(),
            dummies.factor(),
            dummies.minimum(),
            given,
            dummies.sharedMinimum(),
            dummies.leaveOneOut()),
        penalty);
  }

  /** The whole analysis, with the files that the settings name read. */
  public Inference inference(Run run) {
    return inference.around(
        load(run),
        settings.has("dummies.second_file")
            ? given(Sheet.read(run.storage(), settings.path("dummies.second_file")))
            : null);
  }

  private DummySpec.Given given(Sheet sheet) {
    boolean marked = settings.flag("model.marked");
    boolean plots = sheet.has("plot");
    Map<String, Integer> species = new LinkedHashMap<>();
    Map<String, Points.Builder> byPlot = new HashMap<>();
    for (int row = 0; row < sheet.size(); row++) {
      double mark = marked ? sheet.positive(row, "mark") : 1;
      species.putIfAbsent(sheet.text(row, "species"), species.size());
      byPlot
          .computeIfAbsent(plots ? sheet.text(row, "plot") : "", plot -> new Points.Builder())
          .add(
              sheet.number(row, "x"),
              sheet.number(row, "y"),
              species.getOrDefault(sheet.text(row, "species"), 0),
              mark);
    }
    return new DummySpec.Given(
        sheet.path(),
        List.copyOf(species.keySet()),
        byPlot.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, plot -> plot.getValue().build())));
  }
}
