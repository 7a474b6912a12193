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
import org.coppice.report.source.ResultRows;
import org.coppice.schema.Field;
import org.coppice.schema.PairSchemas.PairPowers;
import org.coppice.schema.PairSchemas.PowerCurves;
import org.coppice.schema.ResultRow;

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
    ResultRows<PairPowers> power = analysis.table(PairPowers.TABLE);
    if (power.isEmpty()) {
      return;
    }
    double target = Numbers.parse(analysis.setting("power.target"));
    ResultRow<PairPowers> first = power.get(0);
    page.heading("Power");
    page.paragraph(
        "Power is the chance that a test finds an effect that is there. Here the effect changes the density of close neighbours by "
            + Numbers.percent(first.number(PairPowers.EFFECT))
            + ", over a range of "
            + first.brief(PairPowers.RANGE)
            + ". Where power is low, a test that finds nothing says little.");
    List<Panel> panels = new ArrayList<>();
    analysis
        .table(PowerCurves.TABLE)
        .split(PowerCurves.CURVE)
        .forEach(
            (curve, rows) ->
                panels.add(
                    Panel.of(
                            "",
                            AXES.getOrDefault(curve, curve),
                            "",
                            List.of(
                                Mark.across(target).broken(true).named("target"),
                                Mark.line(
                                        rows.numbers(PowerCurves.X),
                                        rows.numbers(PowerCurves.POWER))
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
                power.sortedBy(entry -> -entry.number(PairPowers.POWER)),
                new Cell<>("Pair", false, entry -> power.size() > 1 ? entry.pair() : ""),
                new Cell<>(
                    "Trees", true, entry -> both(entry, PairPowers.N_SPECIES, PairPowers.N_OTHER)),
                Cell.number("Power", PairPowers.POWER),
                Cell.number("Simulated", PairPowers.SIMULATED_POWER),
                Cell.number("Least effect", PairPowers.DETECTABLE),
                new Cell<>(
                    "Trees needed",
                    true,
                    entry -> both(entry, PairPowers.NEEDED_SPECIES, PairPowers.NEEDED_OTHER)),
                Cell.number("Area needed", PairPowers.NEEDED_AREA),
                Cell.text("Reason", PairPowers.REASON));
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

  private static String both(
      ResultRow<PairPowers> pair, Field<PairPowers> species, Field<PairPowers> other) {
    return pair.text(species).isEmpty() ? "" : pair.brief(species) + " and " + pair.brief(other);
  }

  private static void matrix(
      GroupTables analysis, ResultRows<PairPowers> power, double target, Page page) {
    PairTable pairs = new PairTable(analysis, power);
    double[] values = pairs.values(power, PairPowers.POWER);
    page.matrix(
        "power",
        "Power for every pair",
        pairs.matrix(
            List.of(new Matrix.Layer("", "Power", values, Shading.Ramp.sequential(0, 1, "0", "1"))),
            SpeciesOrder.order(pairs.species().size(), List.of(values)),
            List.of(
                pairs.text(
                    "trees",
                    power,
                    entry -> entry.is(PairPowers.ENOUGH) ? "enough" : "too few to know"),
                pairs.number("least detectable effect", power, PairPowers.DETECTABLE),
                pairs.number("area needed", power, PairPowers.NEEDED_AREA),
                pairs.text("reason", power, entry -> entry.text(PairPowers.REASON))),
            List.of(),
            power.where(entry -> !entry.within())),
        Numbers.count(power.where(entry -> entry.is(PairPowers.ENOUGH)).size())
            + " of "
            + Numbers.count(power.size())
            + " pairs, counting each species with itself, have enough trees for a power of "
            + ResultRow.brief(target)
            + ".");
  }
}
