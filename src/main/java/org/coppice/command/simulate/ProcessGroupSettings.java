package org.coppice.command.simulate;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Spelling;
import org.coppice.base.Task;
import org.coppice.gibbs.CoefficientLayout;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Model;
import org.coppice.run.Run;
import org.coppice.settings.Settings;
import org.coppice.simulation.Intensities;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.RandomHabitat;
import org.coppice.simulation.gibbs.Sampling;
import org.coppice.site.Landscape;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.table.Sheet;
import org.jspecify.annotations.Nullable;

/** The settings of one process: of the whole simulation, or of one group in it. */
final class ProcessGroupSettings {
  private static final String SPECIES = "simulate.species";
  private static final String COUNTS = "simulate.counts";
  private static final String WEIGHTS = "simulate.habitat.weights";
  private static final int MAX_SPECIES = 10_000;

  /** The processes. */
  enum Kind {
    GIBBS,
    POISSON,
    THOMAS,
    LGCP,
    SHOT_NOISE,
    SEQUENTIAL
  }

  private final Settings settings;
  private final Kind kind;
  private final GibbsProcessSettings gibbs;

  ProcessGroupSettings(Settings given) {
    settings = given.withInside("model", given.block("simulate.model"));
    kind = settings.choice("simulate.process", Kind.class);
    gibbs = new GibbsProcessSettings(settings);
    GibbsProcessSettings.sampling(settings);
    if (!settings.has(COUNTS) && !settings.has("simulate.coefficients")) {
      throw new BadInput(
          "There is nothing to simulate from. Name a fit's folder, or give simulate.coefficients or simulate.counts.");
    }
    if (settings.has("simulate.fixed")) {
      throw settings.bad(
          "simulate.fixed",
          "Species are held where a census has them. Simulate from a fit's folder, or unset it.");
    }
    Sampling.Method method = settings.choice("simulate.method", Sampling.Method.class);
    boolean counted =
        method == Sampling.Method.FIXED_COUNT && kind != Kind.THOMAS && kind != Kind.SHOT_NOISE;
    if (kind != Kind.GIBBS && method != Sampling.Method.AUTO && !counted) {
      throw settings.bad(
          "simulate.method",
          "A " + Spelling.of(kind) + " process is not drawn that way. Leave it at auto.");
    }
  }

  Kind kind() {
    return kind;
  }

  boolean hasMarks() {
    return kind == Kind.GIBBS && settings.has("simulate.marks");
  }

  PointProcess load(Landscape landscape, Run run) {
    CoefficientFile file =
        settings.has("simulate.coefficients")
            ? new CoefficientFile(Sheet.read(run.storage(), settings.path("simulate.coefficients")))
            : null;
    SpeciesValues species = new SpeciesValues(settings, names(file));
    Community community = community(landscape, species);
    PatternMemory.require(
        (double) community.trees(), run.cluster().capacity().executorHeap(), settings, COUNTS);
    Model model =
        kind == Kind.GIBBS ? gibbs.model(community, file, run) : new Model(List.of(), false, 0);
    CoefficientLayout layout = CoefficientLayout.of(community, model);
    double[] theta =
        file == null ? new double[layout.size()] : file.theta(layout, !settings.has(COUNTS));
    Task<Intensities, PointProcess> process =
        kind == Kind.GIBBS
            ? gibbs.process(model, layout, theta, species, run)
            : new ProcessKindSettings(settings, species).process(kind, run);
    Intensities trends = Intensities.of(new FittedModel(community, model, theta));
    if (settings.is(WEIGHTS, "none")) {
      return process.apply(settings.has(COUNTS) ? trends.withSlopes(trends.slopes()) : trends);
    }
    if (!settings.has(COUNTS) || community.covariates().isEmpty()) {
      throw settings.bad(
          WEIGHTS, "A habitat needs covariates and simulate.counts. Give both, or set it to none.");
    }
    double scale = settings.number("simulate.habitat.scale");
    if (settings.isBlock(WEIGHTS)) {
      return process.apply(trends.withSlopes(slopes(community, scale)));
    }
    RandomHabitat habitat =
        new RandomHabitat(
            settings.choice(WEIGHTS, RandomHabitat.Weights.class, "none"),
            scale,
            settings.has("simulate.habitat.surfaces")
                ? settings.count("simulate.habitat.surfaces", 1)
                : community.speciesCount());
    Intensities drawn = habitat.draw(trends, run.streams());
    return settings.flag("simulate.habitat.redraw")
        ? habitat.redrawn(drawn, process)
        : process.apply(drawn);
  }

  private List<String> names(@Nullable CoefficientFile file) {
    if (settings.has(SPECIES) && !settings.isNumber(SPECIES)) {
      List<String> names = settings.texts(SPECIES);
      if (names.isEmpty() || names.contains("") || Set.copyOf(names).size() < names.size()) {
        throw settings.bad(SPECIES, "Give at least one name, and each once.");
      }
      return names;
    }
    boolean byName = settings.isBlock(COUNTS) && !SpeciesValues.isSeries(settings, COUNTS);
    if (!settings.has(SPECIES) && (file != null || byName)) {
      return file != null ? file.species() : settings.names(COUNTS);
    }
    int count =
        settings.has(SPECIES) || settings.isBlock(COUNTS)
            ? settings.count(SPECIES, 1)
            : settings.numbers(COUNTS).length;
    if (count > MAX_SPECIES) {
      throw settings.bad(SPECIES, "Give at most " + Numbers.count(MAX_SPECIES) + " species.");
    }
    String digits = "%0" + String.valueOf(count).length() + "d";
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            number -> settings.text("simulate.name") + String.format(Locale.ROOT, digits, number))
        .toList();
  }

  private Community community(Landscape landscape, SpeciesValues species) {
    if (species.names().isEmpty()) {
      throw settings.bad(COUNTS, "Give the count of at least one species.");
    }
    int[] counts =
        settings.has(COUNTS) ? species.whole(COUNTS, 0) : new int[species.names().size()];
    return new Community(
        species.names(),
        landscape.covariates(),
        landscape.plots().stream()
            .map(plot -> new Plot(plot.name(), plot.window(), counts, plot.covariates()))
            .toList());
  }

  private double[][] slopes(Community community, double scale) {
    double[] slopes = new double[community.covariates().size()];
    for (String name : settings.names(WEIGHTS)) {
      if (!community.covariates().contains(name)) {
        throw settings.bad(
            WEIGHTS,
            "There is no covariate "
                + name
                + ". Did you mean "
                + Spelling.nearest(name, community.covariates())
                + "?");
      }
      slopes[community.covariates().indexOf(name)] =
          scale * settings.number(Settings.child(WEIGHTS, name));
    }
    return community.species().stream().map(name -> slopes).toArray(double[][]::new);
  }
}
