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
import org.coppice.summary.Distances;
import org.coppice.summary.envelope.PairTestResult;
import org.coppice.table.Column;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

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
    Table table =
        new Table(
            Column.text("species"),
            Column.text("other"),
            Column.text("method"),
            Column.number("p"),
            Column.number("q"),
            Column.whole("sign"),
            Column.number("distance"),
            Column.text("reason"));
    for (int t = 0; t < tests.size(); t++) {
      PairTestResult test = tests.get(t);
      for (int m = 0; m < methods.size(); m++) {
        table.add(
            names.get(test.species()),
            names.get(test.other()),
            methods.get(m),
            test.p()[m],
            q[m][t],
            test.reason() == null ? test.sign() : null,
            test.distance(),
            test.reason());
      }
    }
    run.table("tests", table);
    run.table(
        "envelopes",
        Table.streamed(
            List.of(
                Column.text("function"),
                Column.text("species"),
                Column.text("other"),
                Column.number("r"),
                Column.number("observed"),
                Column.number("expected"),
                Column.number("lower"),
                Column.number("upper")),
            () -> tests.stream().flatMap(test -> envelope(test, r))));
  }

  private Stream<@Nullable Object[]> envelope(PairTestResult test, Distances r) {
    PairTestResult.Curves curves = test.curves();
    if (curves == null) {
      return Stream.empty();
    }
    return IntStream.range(0, r.size())
        .mapToObj(
            k ->
                new Object[] {
                  "L",
                  names.get(test.species()),
                  names.get(test.other()),
                  r.at(k),
                  curves.observed()[k],
                  curves.expected()[k],
                  curves.band().lower()[k],
                  curves.band().upper()[k]
                });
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
