package org.coppice.simulation.gibbs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.RunFailed;
import org.coppice.base.Streams;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.FittedModel;
import org.coppice.simulation.Intensities;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.Sample;
import org.coppice.simulation.Trace;
import org.coppice.simulation.Truth;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.tile.MemoryForest;

/**
 * The Gibbs process of a model with its coefficients. Chains start from the community's counts
 * where it has any.
 */
public final class GibbsProcess implements PointProcess {
  private static final long serialVersionUID = 1L;

  /** The neighbours that an exact sample may look at: if it is to be chosen, and at all. */
  private static final long QUICK = 500_000;

  private static final long PATIENT = 500_000_000;

  private final FittedModel fitted;
  private final Sampling sampling;
  private final Intensities intensities;
  private final double[][] marks;
  private final Set<String> heldSpecies;
  private final List<Points> held;

  private GibbsProcess(
      FittedModel fitted,
      Sampling sampling,
      Intensities intensities,
      double[][] marks,
      Set<String> heldSpecies,
      List<Points> held) {
    this.fitted = fitted;
    this.sampling = sampling;
    this.intensities = intensities;
    this.marks = marks;
    this.heldSpecies = heldSpecies;
    this.held = held;
  }

  /** All species are simulated, with marks of 1. */
  public static GibbsProcess of(FittedModel fitted, Sampling sampling) {
    double[][] marks = new double[fitted.community().speciesCount()][];
    Arrays.fill(marks, new double[] {1});
    return new GibbsProcess(
        fitted,
        sampling,
        Intensities.of(fitted),
        marks,
        Set.of(),
        Collections.nCopies(fitted.community().plots().size(), Points.NONE));
  }

  /** This process, with a new tree's mark picked at random from its species' list. */
  public GibbsProcess withMarks(double[][] bySpecies) {
    return new GibbsProcess(fitted, sampling, intensities, bySpecies, heldSpecies, held);
  }

  /**
   * This process given a census of its community: the named species stay as they are there, and
   * under a marked model the others take their marks from it.
   */
  public GibbsProcess given(MemoryForest census, Set<String> kept) {
    List<String> species = community().species();
    List<Points> trees = IntStream.range(0, held.size()).mapToObj(census::trees).toList();
    double[][] found =
        !fitted.model().marked()
            ? marks
            : Arrays.stream(Points.concat(trees).bySpecies(species.size()))
                .map(own -> own.size() == 0 ? new double[] {1} : own.mark())
                .toArray(double[][]::new);
    return new GibbsProcess(
        fitted,
        sampling,
        intensities,
        found,
        Set.copyOf(kept),
        trees.stream()
            .map(all -> all.filter(i -> kept.contains(species.get(all.species()[i]))))
            .toList());
  }

  @Override
  public Community community() {
    return fitted.community();
  }

  @Override
  public Sample sample(Streams streams) {
    return settled().byMethod(streams);
  }

  private Sample byMethod(Streams streams) {
    List<Points> plots = new ArrayList<>();
    List<Trace> traces = new ArrayList<>();
    for (int p = 0; p < held.size(); p++) {
      PlotModel model = inPlot(p);
      List<Points> trees = new ArrayList<>(List.of(model.held()));
      // A given number of steps is that of one chain for the whole plot.
      for (PlotModel part :
          sampling.steps() == Sampling.AUTO || model.drawn().length == 0
              ? model.independentParts()
              : List.of(model)) {
        Streams own = streams.with(part.plot().name()).with(part.name(part.drawn()[0]));
        trees.add(
            sampling.method() == Sampling.Method.EXACT
                ? exact(part, own)
                : chain(part, own, traces));
      }
      plots.add(Points.concat(trees));
    }
    return new Sample(plots, traces);
  }

  /** With fixed counts, the intercepts have no part in the process and so no true value. */
  @Override
  public Truth truth() {
    CoefficientLayout layout = fitted.layout();
    Map<CoefficientLayout.Label, Double> named = new HashMap<>();
    List<CoefficientLayout.Label> labels = layout.labels();
    for (int k = sampling.method() == Sampling.Method.FIXED_COUNT ? layout.strata() : 0;
        k < labels.size();
        k++) {
      named.put(labels.get(k), fitted.theta()[k]);
    }
    return Truth.of(
        layout.species(),
        named,
        (a, b) ->
            IntStream.range(0, layout.terms().size())
                .anyMatch(t -> fitted.theta()[layout.interaction(t, a, b)] != 0));
  }

  PlotModel inPlot(int plot) {
    CoefficientLayout layout = fitted.layout();
    int count = layout.species().size();
    double[][][] weights = new double[layout.terms().size()][count][count];
    for (int t = 0; t < weights.length; t++) {
      for (int a = 0; a < count; a++) {
        for (int b = 0; b < count; b++) {
          weights[t][a][b] = fitted.theta()[layout.interaction(t, a, b)];
        }
      }
    }
    int[] drawn =
        IntStream.range(0, count)
            .filter(
                a ->
                    !heldSpecies.contains(layout.species().get(a))
                        && intensities.intercept(plot, a) > Double.NEGATIVE_INFINITY)
            .toArray();
    return new PlotModel(intensities, plot, fitted.model(), weights, drawn, held.get(plot), marks)
        .drawing(drawn);
  }

  /**
   * This process with its method decided, which saves doing so for each sample. Whether exact
   * sampling is quick is tried on streams of its own, since falling back within a sample would bias
   * it.
   */
  public GibbsProcess settled() {
    if (sampling.method() != Sampling.Method.AUTO && sampling.method() != Sampling.Method.EXACT) {
      return this;
    }
    List<PlotModel> plots = IntStream.range(0, held.size()).mapToObj(this::inPlot).toList();
    Optional<String> obstacle =
        plots.stream().flatMap(plot -> StabilityBound.obstacle(plot).stream()).findFirst();
    if (sampling.method() == Sampling.Method.EXACT) {
      obstacle.ifPresent(
          reason -> {
            throw new BadInput(
                "simulate.method = exact needs a bound on the conditional intensity, and there is none: "
                    + reason
                    + ". Set simulate.method = birth_death.");
          });
      return this;
    }
    boolean exact =
        obstacle.isEmpty()
            && sampling.steps() == Sampling.AUTO
            && plots.stream().allMatch(GibbsProcess::couplesQuickly);
    return new GibbsProcess(
        fitted,
        new Sampling(
            exact ? Sampling.Method.EXACT : Sampling.Method.BIRTH_DEATH,
            sampling.steps(),
            sampling.limit()),
        intensities,
        marks,
        heldSpecies,
        held);
  }

  private static boolean couplesQuickly(PlotModel plot) {
    for (PlotModel part : plot.independentParts()) {
      if (new CouplingFromThePast(part, QUICK, Streams.of(0).with("trial").generator())
          .draw()
          .isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private static Points exact(PlotModel part, Streams streams) {
    return new CouplingFromThePast(part, PATIENT, streams.generator())
        .draw()
        .orElseThrow(
            () ->
                new RunFailed(
                    "Exact sampling of "
                        + part.drawnNames()
                        + " would not end within its limit of 5,000,000 points and "
                        + Numbers.count(PATIENT)
                        + " neighbours: the interactions are too strong, or the trees too many. Set simulate.method = birth_death."));
  }

  private Points chain(PlotModel part, Streams streams, List<Trace> traces) {
    Chain chain =
        new Chain(
            part,
            sampling.method() == Sampling.Method.FIXED_COUNT,
            sampling.limit(),
            streams.generator());
    ChainRun run = new ChainRun(part, chain);
    traces.add(
        sampling.steps() == Sampling.AUTO ? run.untilStationary() : run.forSteps(sampling.steps()));
    Points all = chain.stand().points();
    return all.filter(i -> Arrays.binarySearch(part.drawn(), all.species()[i]) >= 0);
  }
}
