package org.coppice.report.section;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.coppice.base.Numbers;
import org.coppice.report.figure.Axis;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Figure;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.Matrix;
import org.coppice.report.figure.Panel;
import org.coppice.report.figure.Shading;
import org.coppice.report.page.Citation;
import org.coppice.report.page.Page;
import org.coppice.report.page.Page.Cell;
import org.coppice.report.page.PairTable;
import org.coppice.report.page.SpeciesOrder;
import org.coppice.report.source.GroupTables;
import org.coppice.report.source.ResultRow;
import org.coppice.report.source.ResultRows;

/**
 * Power against the number of trees, the effect and the distance, and which pairs of a census have
 * enough trees.
 */
public final class PowerSection {
  private static final Map<String, String> AXES =
      Map.of(
          "count",
          "trees of the rarer species",
          "effect",
          "size of the effect",
          "distance",
          "distance of the test");

  private PowerSection() {}

  public static void write(GroupTables analysis, Page page) {
    ResultRows power = analysis.table("power");
    if (power.isEmpty()) {
      return;
    }
    double target = Numbers.parse(analysis.setting("power.target"));
    ResultRow first = power.get(0);
    page.heading("Power");
    page.paragraph(
        "Power is the chance that a test finds an effect that is there. Here the effect changes the density of close neighbours by "
            + Numbers.percent(first.number("effect"))
            + ", over a range of "
            + first.brief("range")
            + ". Where power is low, a test that finds nothing says little.");
    List<Panel> panels = new ArrayList<>();
    analysis
        .table("power_curves")
        .split("curve")
        .forEach(
            (curve, rows) ->
                panels.add(
                    Panel.of(
                            "",
                            AXES.getOrDefault(curve, curve),
                            "",
                            List.of(
                                Mark.across(target).broken(true).named("target"),
                                Mark.line(rows.numbers("x"), rows.numbers("power"))
                                    .colour(Colours.BLUE)
                                    .size(2)
                                    .named("power")))
                        .withY(Axis.between("power", 0, 1))));
    page.figure(
        "power-curves",
        "Power curves",
        Figure.of(panels, 3),
        "Each panel changes one thing"
            + (power.size() > 1 ? ", for two species of the median count." : "."));
    Runnable table =
        () ->
            page.table(
                power.sortedBy(entry -> -entry.number("power")),
                new Cell("Pair", false, entry -> power.size() > 1 ? entry.pair() : ""),
                new Cell("Trees", true, entry -> both(entry, "n_")),
                Cell.number("Power", "power"),
                Cell.number("Simulated", "simulated_power"),
                Cell.number("Least effect", "detectable"),
                new Cell("Trees needed", true, entry -> both(entry, "needed_")),
                Cell.number("Area needed", "needed_area"),
                Cell.text("Reason", "reason"));
    if (power.size() > 1) {
      matrix(analysis, power, target, page);
      page.folded("The pairs, from the highest power", table);
    } else {
      table.run();
    }
    page.method(
        "Power was computed for a test of independence at level "
            + analysis.setting("power.alpha")
            + ", from the Gaussian approximation to the cross K function ("
            + Citation.RAJALA_POWER
            + ").");
  }

  private static String both(ResultRow pair, String prefix) {
    return pair.text(prefix + "species").isEmpty()
        ? ""
        : pair.brief(prefix + "species") + " and " + pair.brief(prefix + "other");
  }

  private static void matrix(GroupTables analysis, ResultRows power, double target, Page page) {
    PairTable pairs = new PairTable(analysis, power);
    double[] values = pairs.values(power, "power");
    page.matrix(
        "power",
        "Power for every pair",
        pairs.matrix(
            List.of(new Matrix.Layer("", "Power", values, Shading.Ramp.sequential(0, 1, "0", "1"))),
            SpeciesOrder.order(pairs.species().size(), List.of(values)),
            List.of(
                pairs.text(
                    "trees", power, entry -> entry.is("enough") ? "enough" : "too few to know"),
                pairs.number("least detectable effect", power, "detectable"),
                pairs.number("area needed", power, "needed_area"),
                pairs.text("reason", power, entry -> entry.text("reason"))),
            List.of(),
            power.where(entry -> !entry.within())),
        Numbers.count(power.where(entry -> entry.is("enough")).size())
            + " of "
            + Numbers.count(power.size())
            + " pairs, counting each species with itself, have enough trees for a power of "
            + ResultRow.brief(target)
            + ".");
  }
}
