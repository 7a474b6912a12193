package org.coppice.command.summary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.Numbers;
import org.coppice.base.Progress;
import org.coppice.base.Spelling;
import org.coppice.intensity.IntensityFit;
import org.coppice.run.DistanceSetting;
import org.coppice.run.GroupRun;
import org.coppice.run.Job;
import org.coppice.run.Run;
import org.coppice.schema.NewRow;
import org.coppice.schema.PairSchemas.SummaryValues;
import org.coppice.schema.TableBuilder;
import org.coppice.settings.Settings;
import org.coppice.space.Community;
import org.coppice.space.tile.Forest;
import org.coppice.summary.Correction;
import org.coppice.summary.Distances;
import org.coppice.summary.Intensity;
import org.coppice.summary.KernelIntensity;
import org.coppice.summary.Statistic;
import org.coppice.summary.Summaries;
import org.coppice.table.Table;
import org.jspecify.annotations.Nullable;

/** The summary command. */
public final class SummaryJob implements Job, Serializable {
  private static final long serialVersionUID = 1L;

  /** Where the intensity at a tree comes from. */
  private enum Source {
    CONSTANT,
    KERNEL,
    FITTED,
    MARK
  }

  /** The default bandwidth in mean spacings: wide, since the estimate is a divisor. */
  private static final double BANDWIDTH_SPACINGS = 30;

  private static final int NAMED = 10;

  private final List<Summaries.Kind> kinds = new ArrayList<>();
  private final DistanceSetting distances;
  private final Source source;
  private final KernelIntensity.Edge edge;
  private final boolean leaveOneOut;
  private final @Nullable Double halfWidth;
  private final @Nullable Double bandwidth;

  public SummaryJob(Settings settings) {
    distances = new DistanceSetting(settings, "summary.r", true);
    source = settings.choice("summary.intensity", Source.class);
    edge = settings.choice("summary.kernel.edge", KernelIntensity.Edge.class);
    leaveOneOut = settings.flag("summary.kernel.leave_one_out");
    halfWidth = settings.has("summary.half_width") ? settings.positive("summary.half_width") : null;
    bandwidth =
        settings.has("summary.kernel.bandwidth")
            ? settings.positive("summary.kernel.bandwidth")
            : null;
    List<Correction> corrections = settings.choices("summary.correction", Correction.class);
    for (Statistic statistic : statistics(settings)) {
      statistic
          .corrections(corrections, source == Source.CONSTANT)
          .forEach(correction -> kinds.add(new Summaries.Kind(statistic, correction)));
    }
    if (kinds.isEmpty()) {
      throw settings.bad("summary.functions", "Name at least one of K, L, pcf and G.");
    }
    kinds.sort(
        Comparator.comparing((Summaries.Kind kind) -> kind.statistic().label())
            .thenComparing(kind -> kind.correction().name()));
    if (source == Source.FITTED && settings.names("covariates").isEmpty()) {
      throw settings.bad(
          "summary.intensity",
          "There are no covariates to fit it to. Set covariates, or use kernel.");
    }
    if (source == Source.MARK
        && (!settings.has("columns.mark") || settings.is("columns.mark", "none"))) {
      throw settings.bad(
          "summary.intensity",
          "Also set columns.mark to the column that holds the intensity at each tree.");
    }
  }

  /** In the literature a small g is the pair correlation, so here case matters. */
  private static List<Statistic> statistics(Settings settings) {
    List<String> words = settings.texts("summary.functions");
    List<Statistic> named = settings.choices("summary.functions", Statistic.class);
    return IntStream.range(0, words.size())
        .mapToObj(k -> words.get(k).equals("g") ? Statistic.PCF : named.get(k))
        .distinct()
        .toList();
  }

  @Override
  public void run(Run run) {
    if (source != Source.KERNEL && bandwidth != null) {
      run.progress()
          .warn("summary.kernel.bandwidth has no effect unless summary.intensity = kernel.");
    }
    if (source != Source.FITTED && !run.settings().names("covariates").isEmpty()) {
      run.progress()
          .warn(
              "The curves do not allow for the covariates. For that, set summary.intensity = fitted.");
    }
    // As in a marked model, a row without a mark above 0 is rejected.
    run.eachForest(
        source == Source.MARK ? run.settings().with("model.marked", true) : run.settings(),
        this::analyse);
  }

  private void analyse(Forest forest, GroupRun run) {
    Community community = forest.community();
    Distances r = distances.on(community, run);
    Summaries.Request request =
        new Summaries.Request(kinds, r, halfWidth(r, run), intensity(forest, run));
    Summaries summaries = run.stage("summary", () -> new Summaries(forest, request));
    run.table(table(community, summaries));
    describe(community, r, summaries, run);
  }

  private double halfWidth(Distances r, GroupRun run) {
    if (halfWidth != null) {
      return halfWidth;
    }
    if (kinds.stream().anyMatch(kind -> kind.statistic() == Statistic.PCF)) {
      DistanceSetting.chose(run, "summary.half_width", r.last() / 10);
    }
    return r.last() / 10;
  }

  private @Nullable Intensity intensity(Forest forest, GroupRun run) {
    Community community = forest.community();
    return switch (source) {
      case CONSTANT -> null;
      case FITTED -> run.stage("intensity", () -> fitted(forest, run.progress()));
      case MARK -> Intensity.MARKS;

      case KERNEL ->
          new KernelIntensity(
              bandwidth != null
                  ? bandwidth
                  : DistanceSetting.chose(
                      run,
                      "summary.kernel.bandwidth",
                      Math.min(
                          BANDWIDTH_SPACINGS * community.spacing(),
                          Distances.narrowest(community) / 4)),
              edge,
              leaveOneOut);
    };
  }

  private static Intensity fitted(Forest forest, Progress progress) {
    IntensityFit fit = IntensityFit.of(forest);
    List<String> names = forest.community().species();
    List<String> confined =
        IntStream.range(0, names.size()).filter(fit::confined).mapToObj(names::get).toList();
    if (!confined.isEmpty()) {
      progress.warn(
          "The covariates mark out a part of the plot without "
              + Numbers.firstOf(confined, NAMED, ", ")
              + ". With an intensity of 0 there, their values are not available. Crop the window to where they grow, or merge the classes of the map.");
    }
    return fit.atTrees();
  }

  private Table table(Community community, Summaries summaries) {
    TableBuilder<SummaryValues> table = SummaryValues.TABLE.builder();
    return table.streamed(() -> rows(table, community, summaries));
  }

  /** Made pair by pair, since all rows of 300 species would not fit in memory. */
  private Stream<NewRow<SummaryValues>> rows(
      TableBuilder<SummaryValues> table, Community community, Summaries summaries) {
    List<String> names = community.species();
    List<Statistic> statistics = kinds.stream().map(Summaries.Kind::statistic).distinct().toList();
    int pairs = names.size() * names.size();
    return IntStream.range(0, statistics.size() * pairs)
        .boxed()
        .flatMap(
            at -> {
              int species = at % pairs / names.size();
              int other = at % names.size();
              List<Map.Entry<Double, NewRow<SummaryValues>>> rows = new ArrayList<>();
              for (Summaries.Kind kind : kinds) {
                if (kind.statistic() == statistics.get(at / pairs)) {
                  for (Summaries.Estimate e : summaries.curve(kind, species, other)) {
                    rows.add(
                        Map.entry(
                            e.r(),
                            table
                                .row()
                                .set(SummaryValues.FUNCTION, kind.statistic().label())
                                .set(SummaryValues.SPECIES, names.get(species))
                                .set(SummaryValues.OTHER, names.get(other))
                                .set(SummaryValues.R, e.r())
                                .set(SummaryValues.CORRECTION, Spelling.of(kind.correction()))
                                .set(SummaryValues.VALUE, e.value())
                                .set(SummaryValues.THEORY, e.theory())
                                .set(SummaryValues.REASON, e.reason())));
                  }
                }
              }
              rows.sort(Map.Entry.comparingByKey());
              return rows.stream().map(Map.Entry::getValue);
            });
  }

  private void describe(Community community, Distances r, Summaries summaries, GroupRun run) {
    int count = community.speciesCount();
    run.say(
        Numbers.count(community.trees())
            + " trees, "
            + count
            + " species: "
            + Numbers.count((long) count * count)
            + " ordered pairs at "
            + r
            + ".");
    for (Summaries.Kind kind : kinds) {
      long missing =
          IntStream.range(0, count * count)
              .filter(
                  pair ->
                      summaries.curve(kind, pair / count, pair % count).stream()
                          .anyMatch(e -> e.reason() != null))
              .count();
      run.say(
          "  "
              + kind.statistic().label()
              + (source == Source.CONSTANT ? "" : " (inhomogeneous)")
              + ", correction "
              + Spelling.of(kind.correction())
              + (missing == 0
                  ? ""
                  : ": "
                      + Numbers.count(missing)
                      + " pairs lack some values; see the column reason"));
      if (missing > 0 && source == Source.KERNEL && leaveOneOut) {
        run.progress()
            .warn(
                "Some values are not available. A tree with no other of its species within summary.kernel.bandwidth has intensity 0: widen it, or set summary.kernel.leave_one_out = false.");
      }
    }
  }
}
