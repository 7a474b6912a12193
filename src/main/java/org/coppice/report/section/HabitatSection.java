package org.coppice.report.section;

import java.util.ArrayList;
import java.util.List;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.Panel;
import org.coppice.report.page.EstimatePanels;
import org.coppice.report.page.Page;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRows;

/** Each species' response to each covariate, in the Gibbs or the Cox model. */
public final class HabitatSection {
  private HabitatSection() {}

  public static void write(GroupTables analysis, Page page) {
    ResultRows gibbs = analysis.table("coefficients").where("term", "covariate");
    ResultRows effects =
        gibbs.isEmpty() ? analysis.table("cox").where("parameter", "covariate") : gibbs;
    if (effects.isEmpty()) {
      return;
    }
    page.heading("Habitat");
    page.paragraph(
        "A coefficient is the change in the logarithm of a species' density for one unit more of the covariate. Species to the positive side favour its high values.");
    List<Panel> panels = new ArrayList<>();
    effects
        .split("other")
        .forEach(
            (covariate, rows) ->
                panels.add(
                    EstimatePanels.COEFFICIENTS.panel(
                        covariate,
                        rows.stream()
                            .map(entry -> EstimatePanels.Item.of(entry.species(), entry))
                            .toList())));
    boolean ranked = effects.distinct("species").size() > EstimatePanels.MAX_NAMED;
    page.figure(
        "covariates",
        "Covariate effects",
        Figure.of(panels, ranked ? 2 : 3),
        (ranked ? "Species are ranked in each panel; point at one for its name. " : "")
            + (gibbs.isEmpty()
                ? (effects.has("lower") ? "Lines are intervals." : "")
                : GibbsMethods.intervalCaption(analysis, effects)));
  }
}
