package org.coppice.command.power;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.power.PairCounts;
import org.coppice.power.Power;
import org.coppice.power.SampleSize;
import org.coppice.power.SimulatedPower;
import org.coppice.run.GroupRun;
import org.coppice.schema.NewRow;
import org.coppice.schema.PairSchemas.PairPowers;
import org.coppice.schema.PairSchemas.PowerCurves;
import org.coppice.schema.TableBuilder;
import org.coppice.space.Window;
import org.coppice.summary.Distances;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The tables {@code power} and {@code power_curves} for one effect in some plots, and the lines
 * that sum them up.
 */
record PowerTables(
    List<Window> windows,
    Distances r,
    SampleSize planning,
    double effect,
    double range,
    double target) {
  private static final int STEPS = 50;

  /** Two species, and why they cannot be tested at all, if so. */
  record Pair(String species, String other, PairCounts counts, @Nullable String reason) {}

  /** The equal counts that just reach the target. */
  PairCounts equalCounts() {
    SampleSize.Needed needed = planning.trees(PairCounts.spread(windows, 1, 1), effect, target);
    if (needed == null) {
      throw new BadInput(
          "No number of trees finds power.effect = "
              + Numbers.brief(effect)
              + ". Give a stronger effect, or set power.counts.");
    }
    return PairCounts.spread(windows, (double) needed.species(), (double) needed.other());
  }

  /** The curves are drawn for the {@code typical} counts. */
  void write(
      List<Pair> pairs,
      Map<Integer, SimulatedPower.Rate> simulated,
      PairCounts typical,
      GroupRun run) {
    TableBuilder<PairPowers> table = PairPowers.TABLE.builder();
    for (int k = 0; k < pairs.size(); k++) {
      fill(table.add(), pairs.get(k), simulated.get(k));
    }
    run.table(table.build());
    run.table(curves(typical));
    run.say(
        "An effect of "
            + Numbers.brief(effect)
            + " with range "
            + Numbers.brief(range)
            + ", in an area of "
            + Numbers.brief(windows.stream().mapToDouble(Window::area).sum())
            + ":");
    if (pairs.size() == 1) {
      describe(pairs.get(0).counts(), simulated.get(0), run);
    } else {
      describe(pairs, typical, run);
    }
  }

  private void fill(NewRow<PairPowers> row, Pair pair, SimulatedPower.@Nullable Rate rate) {
    PairCounts counts = pair.counts;
    row.set(PairPowers.SPECIES, pair.species)
        .set(PairPowers.OTHER, pair.other)
        .set(PairPowers.N_SPECIES, Math.round(counts.total()))
        .set(PairPowers.N_OTHER, Math.round(counts.otherTotal()))
        .set(PairPowers.EFFECT, effect)
        .set(PairPowers.RANGE, range);
    if (pair.reason != null) {
      row.set(PairPowers.ENOUGH, false).set(PairPowers.REASON, pair.reason);
      return;
    }
    Power.Sensitivity test = planning.power().of(counts);
    SampleSize.Needed needed = planning.trees(counts, effect, target);
    double area = planning.area(counts, effect, target);
    row.set(PairPowers.R, test.r())
        .set(PairPowers.POWER, test.power(effect))
        .set(PairPowers.POWER_BOTH_TAILS, test.powerBothTails(effect))
        .set(PairPowers.DETECTABLE, test.detectable(target))
        .set(PairPowers.NEEDED_AREA, area)
        .set(PairPowers.ENOUGH, test.power(effect) >= target);
    if (rate != null) {
      row.set(PairPowers.SIMULATED_POWER, rate.pointwise())
          .set(PairPowers.SIMULATED_POWER_STUDENTISED, rate.studentised());
    }
    if (needed == null) {
      row.set(PairPowers.REASON, "no number of trees finds so weak an effect");
    } else {
      row.set(PairPowers.NEEDED_SPECIES, needed.species())
          .set(PairPowers.NEEDED_OTHER, needed.other())
          .set(
              PairPowers.REASON,
              Double.isNaN(area) ? "the needed area is outside the range of the formula" : null);
    }
  }

  private Table curves(PairCounts typical) {
    TableBuilder<PowerCurves> table = PowerCurves.TABLE.builder();
    Power power = planning.power();
    double rarer = Math.min(typical.total(), typical.otherTotal());
    SampleSize.Needed needed = planning.trees(typical, effect, target);
    double most =
        Math.max(rarer, needed == null ? 0 : 2.0 * Math.min(needed.species(), needed.other()));
    IntStream.rangeClosed(1, STEPS)
        .mapToDouble(k -> Math.ceil(most * k / STEPS))
        .distinct()
        .forEach(
            n ->
                table
                    .add()
                    .set(PowerCurves.CURVE, "count")
                    .set(PowerCurves.X, n)
                    .set(PowerCurves.POWER, power.of(typical.times(n / rarer)).power(effect)));
    power
        .byDistance(typical)
        .forEach(
            test ->
                table
                    .add()
                    .set(PowerCurves.CURVE, "distance")
                    .set(PowerCurves.X, test.r())
                    .set(PowerCurves.POWER, test.power(effect)));
    Power.Sensitivity best = power.of(typical);
    double strongest = Math.max(Math.abs(effect), 1.5 * best.detectable(target));
    IntStream.rangeClosed(0, STEPS)
        .mapToDouble(k -> strongest * k / STEPS)
        .forEach(
            b ->
                table
                    .add()
                    .set(PowerCurves.CURVE, "effect")
                    .set(PowerCurves.X, b)
                    .set(PowerCurves.POWER, best.power(b)));
    return table.build();
  }

  private void describe(PairCounts counts, SimulatedPower.@Nullable Rate rate, GroupRun run) {
    Power.Sensitivity test = planning.power().of(counts);
    run.say(
        "  "
            + Numbers.count(Math.round(counts.total()))
            + " and "
            + Numbers.count(Math.round(counts.otherTotal()))
            + " trees give a power of "
            + Numbers.significant(test.power(effect), 3)
            + ", at r = "
            + Numbers.brief(test.r())
            + ".");
    if (rate != null) {
      run.say(
          "  Simulated shift tests have a power of "
              + Numbers.significant(rate.pointwise(), 3)
              + " at that r, and "
              + Numbers.significant(rate.studentised(), 3)
              + " over "
              + r
              + ".");
    }
    run.say(
        "  The smallest effect that they find with power "
            + Numbers.brief(target)
            + " is "
            + Numbers.significant(test.detectable(target), 3)
            + (test.detectable(target) > 1
                ? ", so even complete segregation may be missed."
                : "."));
    SampleSize.Needed needed = planning.trees(counts, effect, target);
    double area = planning.area(counts, effect, target);
    if (needed != null) {
      run.say(
          "  That power takes "
              + Numbers.count(needed.species())
              + " and "
              + Numbers.count(needed.other())
              + " trees"
              + (Double.isNaN(area)
                  ? "."
                  : ", or an area of " + Numbers.brief(area) + " at the present densities."));
    }
  }

  private void describe(List<Pair> pairs, PairCounts typical, GroupRun run) {
    List<Power.Sensitivity> tests =
        pairs.stream()
            .filter(pair -> pair.counts.other() != null)
            .map(pair -> planning.power().of(pair.counts))
            .toList();
    long enough = tests.stream().filter(test -> test.power(effect) >= target).count();
    run.say(
        "  "
            + Numbers.count(enough)
            + " of "
            + Numbers.count(tests.size())
            + " pairs of species have enough trees for a power of "
            + Numbers.brief(target)
            + ". The mean power is "
            + Numbers.significant(
                tests.stream().mapToDouble(test -> test.power(effect)).average().orElseThrow(), 3)
            + ".");
    if (enough < tests.size()) {
      run.say(
          "  For the other "
              + Numbers.count(tests.size() - enough)
              + ", a test that finds nothing means too few trees to know.");
    }
    run.say("For two species of the median count:");
    describe(typical, null, run);
  }
}
