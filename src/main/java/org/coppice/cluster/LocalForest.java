package org.coppice.cluster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.coppice.base.Accumulator;
import org.coppice.base.Capacity;
import org.coppice.base.MemorySums;
import org.coppice.base.Packing;
import org.coppice.base.Sums;
import org.coppice.base.Task;
import org.coppice.space.Community;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Tile;
import org.coppice.space.tile.TilePlan;
import org.coppice.space.tile.Tiling;

/** Tiles on the threads of a {@link LocalCluster}: the twin of {@link SparkForest}. */
final class LocalForest implements Forest {
  /** Tiles that are under way or waiting to be used, for each core. */
  private static final int AHEAD = 4;

  private final LocalCluster cluster;
  private final MemoryForest trees;
  private final Tiling tiling;

  LocalForest(LocalCluster cluster, MemoryForest trees, Tiling tiling) {
    this.cluster = cluster;
    this.trees = trees;
    this.tiling = tiling;
  }

  @Override
  public Community community() {
    return trees.community();
  }

  @Override
  public Capacity capacity() {
    return cluster.capacity();
  }

  @Override
  public int tileCount() {
    return trees.tiled(tiling).tileCount();
  }

  @Override
  public List<TilePlan> plans(Buffer buffer) {
    return trees.tiled(tiling).plans(buffer);
  }

  @Override
  public <R> List<R> map(Buffer buffer, Task<Tile, R> task) {
    List<R> results = new ArrayList<>();
    forEach(buffer, task, results::add);
    return results;
  }

  @Override
  public <R> void forEach(Buffer buffer, Task<Tile, R> task, Consumer<R> results) {
    try (Dispatch<TilePlan, R> tiles =
        cluster.dispatch(plan -> task.apply(plan.cut(trees.trees(plan.plot()))))) {
      Deque<Future<List<R>>> started = new ArrayDeque<>();
      for (TilePlan plan : plans(buffer)) {
        started.add(tiles.start(List.of(plan), 1));
        if (started.size() > AHEAD * (cluster.cores() - 1)) {
          Dispatch.await(started.remove()).forEach(results);
        }
      }
      while (!started.isEmpty()) {
        Dispatch.await(started.remove()).forEach(results);
      }
    }
  }

  @Override
  public <A extends Accumulator<Tile, A>> A fold(Buffer buffer, Accumulator.Empty<A> empty) {
    A total = empty.create();
    forEach(
        buffer,
        tile -> {
          A own = empty.create();
          own.add(tile);
          return own;
        },
        total::merge);
    return total;
  }

  @Override
  public <B> Sums<B> keep(Buffer buffer, Task<Tile, List<B>> task, Packing<B> packing) {
    if (!capacity().keepsInDriver((double) Arrays.stream(packing.bytes()).sum())) {
      // Spark can spill the blocks to disk.
      return cluster.spark().forest(trees, tiling).keep(buffer, task, packing);
    }
    List<B> all = new ArrayList<>();
    forEach(buffer, task, all::addAll);
    return new MemorySums<>(packing.arrange(all), cluster.cores() > 1);
  }

  @Override
  public MemoryForest collect() {
    return trees;
  }
}
