package org.coppice.command.test;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.FalseDiscovery;
import org.coppice.base.Numbers;
import org.coppice.run.GroupRun;
import org.coppice.schema.NewRow;
import org.coppice.schema.PairSchemas.Envelopes;
import org.coppice.schema.PairSchemas.PValues;
import org.coppice.schema.TableBuilder;
import org.coppice.summary.Distances;
import org.coppice.summary.envelope.PairTestResult;

/**
 * Tests of pairs with their q-values: the tables {@code tests} and {@code envelopes}, and the lines
 * that sum them up.
 */
public final class PairTestTables {
  private final List<String> names;
  private final List<String> methods;
  private final List<PairTestResult> tests;

  /** By method and test. Each method's tests are one family. */
  private final double[][] q;

  public PairTestTables(List<String> names, List<String> methods, List<PairTestResult> tests) {
    this.names = names;
    this.methods = methods;
    this.tests = tests;
    q =
        IntStream.range(0, methods.size())
            .mapToObj(
                m ->
                    FalseDiscovery.adjust(
                        tests.stream().mapToDouble(test -> test.p()[m]).toArray()))
            .toArray(double[][]::new);
  }

  long tested() {
    return tests.stream().filter(test -> test.reason() == null).count();
  }

  public void write(Distances r, GroupRun run) {
    TableBuilder<PValues> table = PValues.TABLE.builder();
    for (int t = 0; t < tests.size(); t++) {
      PairTestResult test = tests.get(t);
      for (int m = 0; m < methods.size(); m++) {
        NewRow<PValues> row =
            table
                .add()
                .set(PValues.SPECIES, names.get(test.species()))
                .set(PValues.OTHER, names.get(test.other()))
                .set(PValues.METHOD, methods.get(m))
                .set(PValues.P, test.p()[m])
                .set(PValues.Q, q[m][t])
                .set(PValues.DISTANCE, test.distance())
                .set(PValues.REASON, test.reason());
        if (test.reason() == null) {
          row.set(PValues.SIGN, test.sign());
        }
      }
    }
    run.table(table.build());
    TableBuilder<Envelopes> curves = Envelopes.TABLE.builder();
    run.table(curves.streamed(() -> tests.stream().flatMap(test -> envelope(curves, test, r))));
  }

  private Stream<NewRow<Envelopes>> envelope(
      TableBuilder<Envelopes> table, PairTestResult test, Distances r) {
    PairTestResult.Curves curves = test.curves();
    if (curves == null) {
      return Stream.empty();
    }
    return IntStream.range(0, r.size())
        .mapToObj(
            k ->
                table
                    .row()
                    .set(Envelopes.FUNCTION, "L")
                    .set(Envelopes.SPECIES, names.get(test.species()))
                    .set(Envelopes.OTHER, names.get(test.other()))
                    .set(Envelopes.R, r.at(k))
                    .set(Envelopes.OBSERVED, curves.observed()[k])
                    .set(Envelopes.EXPECTED, curves.expected()[k])
                    .set(Envelopes.LOWER, curves.band().lower()[k])
                    .set(Envelopes.UPPER, curves.band().upper()[k]));
  }

  /**
   * Counts the pairs with p at most {@code alpha} and, unless it is NaN, those with q at most
   * {@code fdr}.
   */
  public void describe(double alpha, double fdr, GroupRun run) {
    for (int m = 0; m < methods.size(); m++) {
      for (boolean within : new boolean[] {false, true}) {
        int method = m;
        int[] these =
            IntStream.range(0, tests.size())
                .filter(
                    t ->
                        tests.get(t).reason() == null
                            && within == (tests.get(t).species() == tests.get(t).other()))
                .toArray();
        int[] signs =
            Arrays.stream(these)
                .filter(t -> tests.get(t).p()[method] <= alpha)
                .map(t -> tests.get(t).sign())
                .toArray();
        long more = Arrays.stream(signs).filter(sign -> sign > 0).count();
        if (these.length > 0) {
          run.say(
              "  "
                  + methods.get(m)
                  + (within ? ", within species: " : ", between species: ")
                  + Numbers.count(signs.length)
                  + " of "
                  + Numbers.count(these.length)
                  + " have p <= "
                  + Numbers.brief(alpha)
                  + (signs.length == 0
                      ? ""
                      : " ("
                          + Numbers.count(more)
                          + " closer than expected, "
                          + Numbers.count(signs.length - more)
                          + " further apart)")
                  + (Double.isNaN(fdr)
                      ? ""
                      : "; "
                          + Numbers.count(
                              Arrays.stream(these).filter(t -> q[method][t] <= fdr).count())
                          + " have q <= "
                          + Numbers.brief(fdr)));
        }
      }
    }
    tests.stream()
        .map(PairTestResult::reason)
        .filter(Objects::nonNull)
        .collect(Collectors.groupingBy(reason -> reason, TreeMap::new, Collectors.counting()))
        .forEach(
            (reason, count) ->
                run.say(
                    "  not available for "
                        + Numbers.count(count)
                        + (count == 1 ? " pair: " : " pairs: ")
                        + reason));
  }
}
