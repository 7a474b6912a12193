package org.coppice.command.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.coppice.base.Numbers;
import org.coppice.base.Spelling;
import org.coppice.schema.NewRow;
import org.coppice.schema.SimulationSchemas.DetectedPairs;
import org.coppice.schema.SimulationSchemas.DetectionRates;
import org.coppice.schema.SimulationSchemas.Recoveries;
import org.coppice.schema.TableBuilder;
import org.coppice.study.Detection;
import org.coppice.study.Recovery;
import org.coppice.table.Table;

/** The results of the study command. */
final class StudyTables {
  private StudyTables() {}

  static Table recovery(Recovery recovery) {
    TableBuilder<Recoveries> table = Recoveries.TABLE.builder();
    Iterator<Recovery.Row> robustRows = recovery.robustRows().iterator();
    for (Recovery.Row row : recovery.rows()) {
      NewRow<Recoveries> line =
          table
              .add()
              .set(Recoveries.TERM, row.label().term())
              .set(Recoveries.SPECIES, row.label().species())
              .set(Recoveries.OTHER, row.label().other())
              .set(Recoveries.TRUTH, row.truth())
              .set(Recoveries.MEAN, row.mean())
              .set(Recoveries.MEDIAN, row.median())
              .set(Recoveries.RMSE, row.rmse())
              .set(Recoveries.COVERAGE, row.coverage())
              .set(Recoveries.SD, row.sd())
              .set(Recoveries.REPLICATES, row.replicates())
              .set(Recoveries.INTERVALS, row.intervals());
      if (robustRows.hasNext()) {
        Recovery.Row robust = robustRows.next();
        line.set(Recoveries.ROBUST_MEAN, robust.mean())
            .set(Recoveries.ROBUST_RMSE, robust.rmse())
            .set(Recoveries.ROBUST_COVERAGE, robust.coverage())
            .set(Recoveries.ROBUST_SD, robust.sd())
            .set(Recoveries.ROBUST_INTERVALS, robust.intervals());
      }
    }
    return table.build();
  }

  static Table detection(Detection detection) {
    TableBuilder<DetectionRates> table = DetectionRates.TABLE.builder();
    detection
        .rates()
        .forEach(
            rates ->
                table
                    .add()
                    .set(DetectionRates.RULE, rates.rule())
                    .set(DetectionRates.SCOPE, Spelling.of(rates.scope()))
                    .set(DetectionRates.TP, rates.tp())
                    .set(DetectionRates.FP, rates.fp())
                    .set(DetectionRates.FDR, rates.fdr())
                    .set(DetectionRates.REPLICATES, rates.replicates())
                    .set(DetectionRates.TP_SD, rates.tpSd())
                    .set(DetectionRates.FP_SD, rates.fpSd())
                    .set(DetectionRates.FDR_SD, rates.fdrSd())
                    .set(DetectionRates.UNTESTED, rates.untested()));
    return table.build();
  }

  static Table pairs(Detection detection) {
    TableBuilder<DetectedPairs> table = DetectedPairs.TABLE.builder();
    detection
        .pairRates()
        .forEach(
            pair ->
                table
                    .add()
                    .set(DetectedPairs.RULE, pair.rule())
                    .set(DetectedPairs.SPECIES, pair.species())
                    .set(DetectedPairs.OTHER, pair.other())
                    .set(DetectedPairs.TRUTH, pair.interacts())
                    .set(DetectedPairs.RATE, pair.rate())
                    .set(DetectedPairs.SIGMA, pair.sigma()));
    return table.build();
  }

  static List<String> summary(Recovery recovery, Detection detection) {
    List<Recovery.Row> rows = recovery.rows();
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
    betweenSpecies("The model's", rows, lines);
    betweenSpecies("Robust", recovery.robustRows(), lines);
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
    lines.addAll(byPlantedDistance(detection));
    return lines;
  }

  private static void betweenSpecies(String name, List<Recovery.Row> rows, List<String> lines) {
    Recovery.Pooled pooled = Recovery.Pooled.betweenSpecies(rows);
    if (pooled.intervals() > 0) {
      lines.add(
          name
              + " intervals between species: "
              + Numbers.percent(pooled.coverage())
              + " of "
              + Numbers.count(pooled.intervals())
              + " held the truth. The estimates' RMSE is "
              + Numbers.significant(pooled.rmse(), 3)
              + ".");
    }
  }

  /** Each rule's power at each distance, if pairs were planted at several. */
  private static List<String> byPlantedDistance(Detection detection) {
    Map<String, Map<Double, Double>> rates =
        detection.pairRates().stream()
            .filter(pair -> Double.isFinite(pair.sigma() + pair.rate()))
            .collect(
                Collectors.groupingBy(
                    Detection.PairRate::rule,
                    TreeMap::new,
                    Collectors.groupingBy(
                        Detection.PairRate::sigma,
                        TreeMap::new,
                        Collectors.averagingDouble(Detection.PairRate::rate))));
    return rates.entrySet().stream()
        .filter(rule -> rule.getValue().size() > 1)
        .map(
            rule ->
                rule.getValue().entrySet().stream()
                    .map(at -> Numbers.percent(at.getValue()) + " at " + Numbers.brief(at.getKey()))
                    .collect(
                        Collectors.joining(", ", rule.getKey() + ", planted pairs: called ", ".")))
        .toList();
  }
}
