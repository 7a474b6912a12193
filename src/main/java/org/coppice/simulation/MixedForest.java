package org.coppice.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Streams;
import org.coppice.space.Community;
import org.coppice.space.Plot;
import org.coppice.space.Points;

/**
 * Groups of species that are independent of one another, each from its own process in the same
 * plots.
 */
public final class MixedForest implements PointProcess {
  private static final long serialVersionUID = 1L;

  private final List<PointProcess> groups;
  private final Community community;

  public MixedForest(List<PointProcess> groups) {
    this.groups = List.copyOf(groups);
    List<String> species =
        groups.stream().flatMap(group -> group.community().species().stream()).sorted().toList();
    for (int a = 1; a < species.size(); a++) {
      if (species.get(a).equals(species.get(a - 1))) {
        throw new BadInput(
            "The species "
                + species.get(a)
                + " is in two of simulate.groups. Give each group its own species, or its own name.");
      }
    }
    Community first = groups.get(0).community();
    List<Plot> plots = new ArrayList<>();
    for (Plot plot : first.plots()) {
      int[] counts = new int[species.size()];
      for (PointProcess group : groups) {
        int[] numbers = numbers(group, species);
        for (int a = 0; a < numbers.length; a++) {
          counts[numbers[a]] = group.community().plots().get(plots.size()).counts()[a];
        }
      }
      plots.add(new Plot(plot.name(), plot.window(), counts, plot.covariates()));
    }
    community = new Community(species, first.covariates(), plots);
  }

  private static int[] numbers(PointProcess group, List<String> all) {
    return group.community().species().stream()
        .mapToInt(name -> Collections.binarySearch(all, name))
        .toArray();
  }

  @Override
  public Community community() {
    return community;
  }

  @Override
  public Sample sample(Streams streams) {
    List<Points.Builder> plots =
        Stream.generate(Points.Builder::new).limit(community.plots().size()).toList();
    List<Trace> traces = new ArrayList<>();
    for (PointProcess group : groups) {
      Sample part = group.sample(streams.with(group.community().species().get(0)));
      int[] numbers = numbers(group, community.species());
      for (int p = 0; p < plots.size(); p++) {
        Points trees = part.plots().get(p);
        for (int i = 0; i < trees.size(); i++) {
          plots
              .get(p)
              .add(trees.x()[i], trees.y()[i], numbers[trees.species()[i]], trees.mark()[i]);
        }
      }
      traces.addAll(part.traces());
    }
    return new Sample(plots.stream().map(Points.Builder::build).toList(), traces);
  }

  @Override
  public Truth truth() {
    Truth all = new Truth(new HashMap<>(), new HashSet<>());
    groups.stream()
        .map(PointProcess::truth)
        .forEach(
            part -> {
              all.coefficients().putAll(part.coefficients());
              all.interacting().addAll(part.interacting());
            });
    return all;
  }
}
