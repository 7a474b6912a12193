package org.coppice.command.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.coppice.base.Numbers;
import org.coppice.base.Spelling;
import org.coppice.study.Detection;
import org.coppice.study.Recovery;
import org.coppice.table.Column;
import org.coppice.table.Table;

/** The results of the study command. */
final class StudyTables {
  private StudyTables() {}

  static Table recovery(List<Recovery.Row> rows) {
    Table table =
        new Table(
            Column.text("term"),
            Column.text("species"),
            Column.text("other"),
            Column.number("truth"),
            Column.number("mean"),
            Column.number("median"),
            Column.number("rmse"),
            Column.number("coverage"),
            Column.number("sd"),
            Column.whole("replicates"),
            Column.whole("intervals"));
    rows.forEach(
        row ->
            table.add(
                row.label().term(),
                row.label().species(),
                row.label().other(),
                row.truth(),
                row.mean(),
                row.median(),
                row.rmse(),
                row.coverage(),
                row.sd(),
                row.replicates(),
                row.intervals()));
    return table;
  }

  static Table detection(Detection detection) {
    Table table =
        new Table(
            Column.text("rule"),
            Column.text("scope"),
            Column.number("tp"),
            Column.number("fp"),
            Column.number("fdr"),
            Column.whole("replicates"),
            Column.number("tp_sd"),
            Column.number("fp_sd"),
            Column.number("fdr_sd"),
            Column.number("untested"));
    detection
        .rates()
        .forEach(
            rates ->
                table.add(
                    rates.rule(),
                    Spelling.of(rates.scope()),
                    rates.tp(),
                    rates.fp(),
                    rates.fdr(),
                    rates.replicates(),
                    rates.tpSd(),
                    rates.fpSd(),
                    rates.fdrSd(),
                    rates.untested()));
    return table;
  }

  static Table pairs(Detection detection) {
    Table table =
        new Table(
            Column.text("rule"),
            Column.text("species"),
            Column.text("other"),
            Column.flag("truth"),
            Column.number("rate"));
    detection
        .pairRates()
        .forEach(
            pair ->
                table.add(
                    pair.rule(), pair.species(), pair.other(), pair.interacts(), pair.rate()));
    return table;
  }

  static List<String> summary(List<Recovery.Row> rows, Detection detection) {
    List<String> lines = new ArrayList<>();
    List<Recovery.Row> known = rows.stream().filter(row -> Double.isFinite(row.rmse())).toList();
    known.stream()
        .max(Comparator.comparingDouble(row -> Math.abs(row.mean() - row.truth())))
        .ifPresent(
            worst ->
                lines.add(
                    Numbers.count(known.size())
                        + " coefficients have a true value. The mean is furthest from it for "
                        + worst.label().term()
                        + " ("
                        + worst.label().species()
                        + (worst.label().other().isEmpty() ? "" : ", " + worst.label().other())
                        + "): "
                        + Numbers.significant(worst.mean(), 3)
                        + " against "
                        + Numbers.significant(worst.truth(), 3)
                        + "."));
    rows.stream()
        .mapToDouble(Recovery.Row::coverage)
        .filter(Double::isFinite)
        .average()
        .ifPresent(
            mean ->
                lines.add(
                    "Intervals held the truth in "
                        + Numbers.percent(mean)
                        + " of forests, on average."));
    for (Detection.Rates rates : detection.rates()) {
      if (rates.scope() != Detection.Scope.ALL) {
        lines.add(
            rates.rule()
                + ", "
                + Spelling.of(rates.scope())
                + " species: called "
                + (Double.isNaN(rates.tp()) ? "" : Numbers.percent(rates.tp()) + " of true pairs")
                + (Double.isNaN(rates.tp() + rates.fp()) ? "" : " and ")
                + (Double.isNaN(rates.fp()) ? "" : Numbers.percent(rates.fp()) + " of null pairs")
                + "; false discovery rate "
                + Numbers.percent(rates.fdr())
                + ".");
      }
    }
    return lines;
  }
}
