package org.coppice.command.simulate;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.coppice.base.Spelling;
import org.coppice.census.Input;
import org.coppice.cluster.Cluster;
import org.coppice.cluster.Parts;
import org.coppice.command.cox.SavedCox;
import org.coppice.command.fit.SavedFit;
import org.coppice.run.GroupRun;
import org.coppice.run.Job;
import org.coppice.run.Run;
import org.coppice.settings.Settings;
import org.coppice.simulation.PointProcess;
import org.coppice.simulation.Trace;
import org.coppice.simulation.gibbs.GibbsProcess;
import org.coppice.simulation.gibbs.Sampling;
import org.coppice.space.Community;

/** The simulate command. */
public final class SimulateJob implements Job {
  private static final String FIXED = "simulate.fixed";

  /** What a fit's folder decides for itself. */
  private static final List<String> NOT_WITH_A_FOLDER =
      List.of(
          "window",
          "covariates",
          "model",
          "simulate.model",
          "simulate.coefficients",
          "simulate.counts",
          "simulate.species",
          "simulate.groups",
          "simulate.marks",
          "simulate.habitat",
          "simulate.plant",
          "simulate.gibbs",
          "simulate.thomas",
          "simulate.lgcp",
          "simulate.shot_noise",
          "simulate.sequential");

  private final Settings settings;
  private final int replicates;
  private final Sampling sampling;

  public SimulateJob(Settings settings) {
    this.settings = settings;
    replicates = settings.count("simulate.replicates", 1);
    sampling = GibbsProcessSettings.sampling(settings);
    settings.choice("simulate.process", ProcessGroupSettings.Kind.class);
  }

  @Override
  public void run(Run run) {
    Cluster cluster = run.cluster();
    if (run.input() instanceof Input.None) {
      ProcessSettings process = new ProcessSettings(settings);
      PointProcess stated = run.stage("read", () -> process.load(run));
      run.once(whole -> draw(stated, process.hasMarks(), cluster, whole));
      return;
    }
    boolean ofCox = SavedCox.isInput(run);
    List<String> unused =
        Stream.concat(
                NOT_WITH_A_FOLDER.stream(),
                ofCox
                    ? Stream.of("simulate.process", "simulate.method", "simulate.steps")
                    : Stream.of())
            .filter(settings::isChanged)
            .toList();
    if (!unused.isEmpty()) {
      run.progress()
          .warn(
              String.join(", ", unused)
                  + (unused.size() == 1 ? " is" : " are")
                  + " not used: the fit's folder gives the whole process.");
    }
    if (ofCox) {
      if (settings.has(FIXED)) {
        throw settings.bad(
            FIXED, "A Cox model acts through unseen parents, so no species can be held. Unset it.");
      }
      SavedCox.each(run, (cox, group) -> draw(cox.process(), false, cluster, group));
      return;
    }
    if (!settings.is("simulate.process", "gibbs")) {
      throw settings.bad(
          "simulate.process",
          "The folder holds a Gibbs model. Leave the folder out to simulate another process.");
    }
    SavedFit.each(
        run,
        (saved, group) -> draw(fitted(saved), saved.fitted().model().marked(), cluster, group));
  }

  private PointProcess fitted(SavedFit saved) {
    List<String> species = saved.fitted().community().species();
    List<String> fixed = settings.has(FIXED) ? settings.texts(FIXED) : List.of();
    for (String name : fixed) {
      if (!species.contains(name)) {
        throw settings.bad(
            FIXED,
            "The fit has no species "
                + name
                + ". Did you mean "
                + Spelling.nearest(name, species)
                + "?");
      }
    }
    GibbsProcess process =
        GibbsProcess.of(
            saved.fitted(),
            settings.is("simulate.method", "auto")
                ? new Sampling(Sampling.Method.AUTO, sampling.steps(), sampling.limit())
                : sampling);
    return (fixed.isEmpty() && !saved.fitted().model().marked()
            ? process
            : process.given(saved.inMemory(), Set.copyOf(fixed)))
        .settled();
  }

  private void draw(PointProcess process, boolean marks, Cluster cluster, GroupRun run) {
    Community community = process.community();
    PatternMemory.requireOutlines(
        (double) replicates * community.speciesCount(), cluster.capacity().driverHeap(), settings);
    Parts<SimulatedBlock> blocks =
        run.stage("simulate", () -> SimulatedBlock.draw(process, replicates, cluster, run));
    SimulationTables tables = run.stage("simulate", () -> SimulationTables.of(community, blocks));
    run.table(PointTables.of(community, marks, blocks, tables.sizes().getSum()));
    run.table(tables.counts());
    run.table(tables.windows());
    List<Trace> traces = tables.chains();
    if (!traces.isEmpty()) {
      run.table(tables.traces());
    }
    run.count("points", tables.sizes().getSum());
    Trace.warnOfDrift(traces, run.progress());
    tables.summary().forEach(run::say);
  }
}
