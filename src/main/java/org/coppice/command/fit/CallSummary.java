package org.coppice.command.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.coppice.base.Numbers;
import org.coppice.calls.Call;
import org.coppice.calls.Calls;

/** What a fit prints about its calls. */
final class CallSummary {
  private static final int SHOWN = 8;

  private CallSummary() {}

  static List<String> of(Calls calls, List<Call> pairs, double fdr) {
    if (pairs.stream().allMatch(call -> call.verdict() == Call.Verdict.UNTESTED)) {
      return List.of(
          "No pair could be tested" + (pairs.isEmpty() ? "." : ": " + pairs.get(0).reason() + "."));
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "Interaction calls at a false discovery rate of "
            + Numbers.percent(fdr)
            + (calls.trend() > 0
                ? ", with a smooth trend over " + Numbers.brief(calls.trend())
                : "")
            + ".");
    List<Call> between = pairs.stream().filter(call -> call.species() != call.other()).toList();
    if (!between.isEmpty()) {
      lines.add(
          "Between species: " + counts(between, "attracting directly", "repelling directly") + ".");
      lines.addAll(strongest(calls, between));
    }
    lines.add(
        "Within species: "
            + counts(
                pairs.stream().filter(call -> call.species() == call.other()).toList(),
                "clustered",
                "evenly spaced")
            + ".");
    lines.add("");
    return lines;
  }

  private static String counts(List<Call> pairs, String attracting, String repelling) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (Call.Verdict verdict : Call.Verdict.values()) {
      for (boolean attracts : new boolean[] {true, false}) {
        String name =
            switch (verdict) {
              case DIRECT -> attracts ? attracting : repelling;
              case INDIRECT -> "explained by other species";
              case NONE -> "with nothing found";
              case TOO_FEW -> "with too few trees to know";
              case UNTESTED -> "not tested";
            };
        counts.merge(
            name,
            pairs.stream()
                .filter(call -> call.verdict() == verdict && call.attracts() == attracts)
                .count(),
            Long::sum);
      }
    }
    return counts.entrySet().stream()
        .filter(count -> count.getValue() > 0)
        .map(count -> Numbers.count(count.getValue()) + " " + count.getKey())
        .collect(Collectors.joining(", "));
  }

  private static List<String> strongest(Calls calls, List<Call> between) {
    List<Call> direct =
        between.stream()
            .filter(call -> call.verdict() == Call.Verdict.DIRECT)
            .sorted(Comparator.comparingDouble(call -> call.effect().p()))
            .toList();
    List<String> species = calls.community().species();
    List<String> names =
        direct.stream()
            .limit(SHOWN)
            .map(call -> species.get(call.species()) + " and " + species.get(call.other()))
            .toList();
    int width = names.stream().mapToInt(String::length).max().orElse(0);
    List<String> lines = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      Call call = direct.get(k);
      double ratio = call.effect().ratio();
      lines.add(
          "  "
              + names.get(k)
              + " ".repeat(width - names.get(k).length())
              + (call.attracts() ? "  attract: " : "  repel:   ")
              + (Double.isNaN(ratio)
                  ? "more than"
                  : String.format(Locale.ROOT, "%.2f times", ratio))
              + " the expected neighbours within "
              + Numbers.brief(call.effect().distance())
              + " (q = "
              + Numbers.significant(calls.direct().q(call.species(), call.other()), 2)
              + ")");
    }
    if (direct.size() > SHOWN) {
      lines.add(
          "  and "
              + Numbers.count(direct.size() - (long) SHOWN)
              + " more in the table of interactions");
    }
    return lines;
  }
}
