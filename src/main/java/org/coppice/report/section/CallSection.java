package org.coppice.report.section;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.base.Numbers;
import org.coppice.report.figure.Colours;
import org.coppice.report.figure.Matrix;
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
 * The calls: which pairs interact at a known error rate, directly or not, and which have too few
 * trees to tell.
 */
public final class CallSection {
  private static final Shading.Classes CLASSES =
      new Shading.Classes(
          List.of(
              "attraction",
              "repulsion",
              "indirect attraction",
              "indirect repulsion",
              "nothing found",
              "too few trees to know",
              "not tested"),
          List.of(
              Colours.BLUE,
              Colours.VERMILION,
              Colours.LIGHT_BLUE,
              Colours.LIGHT_VERMILION,
              Colours.WHITE,
              Colours.FAINT,
              Colours.GREY));

  private static final int NEAR_MISSES = 10;
  private static final int REASONS = 3;

  private CallSection() {}

  public static void write(GroupTables analysis, Page page) {
    ResultRows calls = analysis.table("interactions");
    if (!calls.has("call")) {
      return;
    }
    calls = calls.sortedBy("p");
    String rate = Numbers.percent(Numbers.parse(analysis.setting("inference.fdr")));
    ResultRows between = calls.where(entry -> !entry.within());
    page.heading("Which pairs interact");
    if (calls.having("p").isEmpty()) {
      page.paragraph(
          "No pair was tested ("
              + Numbers.firstOf(calls.distinct("reason"), REASONS, "; ")
              + "), so nothing below has a known error rate.");
      return;
    }
    if (!between.isEmpty()) {
      page.paragraph(
          "Pairs of species: "
              + Numbers.count(between.size())
              + ". They are called at a false discovery rate of "
              + rate
              + ": on average, at most that share of the calls is chance. Shared habitat that the model lacks can add to it.");
      page.counts(counts(between));
      page.aside(
          "A direct call stands when the pair's other partners are allowed for; an indirect one does not, so a third species may explain it. "
              + "With too few trees, even a strong effect could have been missed: that is no evidence of independence.");
      listBetween(between, page);
    }
    matrix(analysis, calls, page);
    ResultRows within = calls.where(ResultRow::within);
    ResultRows found = within.where("call", "direct");
    page.paragraph(
        "Within species: "
            + found.where("direction", "attraction").size()
            + " of "
            + within.size()
            + " are clustered, and "
            + found.where("direction", "repulsion").size()
            + " evenly spaced, at the same rate.");
    if (!found.isEmpty()) {
      page.folded("The calls within species", () -> list(found, page));
    }
    page.method(
        "Each pair of species was tested by comparing the product of the two species' residuals with its toroidal shifts, and each species by its close pairs against an inhomogeneous Poisson process; "
            + (analysis.setting("inference.trend").equals("none")
                ? ""
                : "a smooth trend stood in for unmapped habitat; ")
            + "this method is coppice's own. Pairs were called at a false discovery rate of "
            + rate
            + " ("
            + Citation.BENJAMINI
            + ").");
  }

  private static Map<String, Long> counts(ResultRows between) {
    Map<String, Long> counts = new LinkedHashMap<>();
    ResultRows direct = between.where("call", "direct");
    counts.put("attract directly", (long) direct.where("direction", "attraction").size());
    counts.put("repel directly", (long) direct.where("direction", "repulsion").size());
    counts.put("indirect", (long) between.where("call", "indirect").size());
    counts.put("nothing found", (long) between.where("call", "none").size());
    counts.put("too few trees", (long) between.where("call", "too_few").size());
    long untested = between.where("call", "untested").size();
    if (untested > 0) {
      counts.put("not tested", untested);
    }
    return counts;
  }

  private static void listBetween(ResultRows between, Page page) {
    ResultRows called =
        between
            .where(CallSection::isCalled)
            .sortedBy(entry -> entry.text("call").equals("direct") ? 0 : 1);
    list(called, page);
    ResultRows next = between.where(entry -> !isCalled(entry)).having("p").first(NEAR_MISSES);
    if (!next.isEmpty()) {
      page.folded("The pairs with the smallest p that were not called", () -> list(next, page));
    }
  }

  private static boolean isCalled(ResultRow pair) {
    return List.of("direct", "indirect").contains(pair.text("call"));
  }

  private static void list(ResultRows pairs, Page page) {
    page.table(
        pairs,
        new Cell("Pair", false, ResultRow::pair),
        new Cell("Call", false, entry -> CLASSES.names().get(classOf(entry))),
        new Cell("Neighbours", false, CallSection::effect),
        Cell.number("p", "p"),
        Cell.number("q", "q"),
        new Cell(
            "q, partners ignored", true, entry -> entry.within() ? "" : entry.brief("q_marginal")));
  }

  private static String effect(ResultRow pair) {
    return pair.text("ratio").isEmpty()
        ? ""
        : pair.brief("ratio") + " × expected within " + pair.brief("distance");
  }

  private static int classOf(ResultRow pair) {
    int repels = pair.text("direction").equals("repulsion") ? 1 : 0;
    return switch (pair.text("call")) {
      case "direct" -> repels;
      case "indirect" -> 2 + repels;
      case "none" -> 4;
      case "too_few" -> 5;
      default -> 6;
    };
  }

  private static void matrix(GroupTables analysis, ResultRows calls, Page page) {
    PairTable pairs = new PairTable(analysis, calls);
    double[] evidence =
        pairs.values(
            calls,
            entry ->
                (entry.text("direction").equals("repulsion") ? -1 : 1)
                    * PairTable.evidence(entry.number("p")));
    page.matrix(
        "calls",
        "The call for every pair",
        pairs.matrix(
            List.of(
                new Matrix.Layer("", "Call", pairs.values(calls, CallSection::classOf), CLASSES)),
            SpeciesOrder.order(pairs.species().size(), List.of(evidence)),
            List.of(
                pairs.number("neighbours ÷ expected", calls, "ratio"),
                pairs.number("within", calls, "distance"),
                pairs.number("p", calls, "p"),
                pairs.number("q", calls, "q"),
                pairs.number("least detectable ratio", calls, "detectable"),
                pairs.text("reason", calls, entry -> entry.text("reason"))),
            List.of(),
            calls.sortedBy(entry -> entry.within() ? 1 : 0)),
        "The diagonal is each species with itself.");
  }
}
