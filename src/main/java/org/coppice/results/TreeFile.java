package org.coppice.results;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.coppice.base.BadInput;
import org.coppice.base.Capacity;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.cluster.Cluster;
import org.coppice.schema.Field;
import org.coppice.schema.FitSchemas.ModelTrees;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Patch;
import org.coppice.space.tile.Tile;
import org.coppice.space.tile.Tiling;
import org.coppice.storage.Storage;
import scala.Tuple2;

/**
 * The trees of a saved fit, exactly: CSV whose plots and species are places in the model's lists.
 */
public final class TreeFile {
  private static final String HEADER =
      String.join(",", ModelTrees.TABLE.fields().stream().map(Field::name).toList());

  private TreeFile() {}

  public static void write(Forest forest, OutputStream out) throws IOException {
    write(forest, Capacity.isSmallCensus(forest.community().trees()), out);
  }

  static void write(Forest forest, boolean inDriver, OutputStream out) throws IOException {
    out.write((HEADER + "\n").getBytes(StandardCharsets.UTF_8));
    if (inDriver) {
      MemoryForest all = forest.collect();
      for (int plot = 0; plot < all.community().plots().size(); plot++) {
        out.write(lines(Tile.whole(plot, all.trees(plot))));
      }
      return;
    }
    forest.forEach(
        Buffer.of(0),
        TreeFile::lines,
        bytes -> {
          try {
            out.write(bytes);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static byte[] lines(Tile tile) {
    Points trees = tile.trees();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < trees.size(); i++) {
      if (tile.owns(i)) {
        text.append(tile.plot())
            .append(',')
            .append(trees.species()[i])
            .append(',')
            .append(Numbers.exact(trees.x()[i]))
            .append(',')
            .append(Numbers.exact(trees.y()[i]))
            .append(',')
            .append(Numbers.exact(trees.mark()[i]))
            .append('\n');
      }
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  public static Forest read(
      Storage storage, String path, Community community, Cluster cluster, Tiling tiling) {
    // Executors on other machines may not see the driver's disk.
    boolean inDriver =
        Capacity.isSmallCensus(community.trees())
            || (storage.qualify(path).startsWith("file:") && !cluster.isLocal());
    return read(storage, path, community, cluster, tiling, inDriver);
  }

  static Forest read(
      Storage storage,
      String path,
      Community community,
      Cluster cluster,
      Tiling tiling,
      boolean inDriver) {
    if (inDriver) {
      return cluster.forest(inMemory(storage, path, community), tiling);
    }
    int plots = community.plots().size();
    int species = community.speciesCount();
    Box[] bounds = bounds(community);
    JavaRDD<Patch> patches =
        cluster
            .session()
            .read()
            .textFile(Storage.literal(storage.declare(path)))
            .javaRDD()
            .mapPartitions(
                lines -> {
                  List<Points> trees = parse(lines, bounds, species, path);
                  return IntStream.range(0, plots)
                      .mapToObj(plot -> new Patch(plot, trees.get(plot)))
                      .iterator();
                });
    Map<Integer, int[]> counts =
        patches
            .mapToPair(patch -> new Tuple2<>(patch.plot(), patch.trees().counts(species)))
            .reduceByKey((a, b) -> IntStream.range(0, species).map(s -> a[s] + b[s]).toArray(), 1)
            .collectAsMap();
    requireAll(plot -> counts.getOrDefault(plot, new int[species]), community, path);
    return cluster.spark().forest(community, patches, tiling);
  }

  /** All the trees, in this JVM. */
  public static MemoryForest inMemory(Storage storage, String path, Community community) {
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(storage.open(path), StandardCharsets.UTF_8))) {
      List<Points> trees =
          parse(in.lines().iterator(), bounds(community), community.speciesCount(), path);
      requireAll(plot -> trees.get(plot).counts(community.speciesCount()), community, path);
      return new MemoryForest(community, trees);
    } catch (IOException | UncheckedIOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** Refuses trees whose numbers, by plot and species, are not those of the model. */
  private static void requireAll(IntFunction<int[]> counts, Community community, String path) {
    long found = 0;
    boolean same = true;
    for (int plot = 0; plot < community.plots().size(); plot++) {
      int[] own = counts.apply(plot);
      found += Arrays.stream(own).asLongStream().sum();
      same &= Arrays.equals(own, community.plots().get(plot).counts());
    }
    if (!same) {
      throw new BadInput(
          path
              + " has "
              + Numbers.count(found)
              + " trees, and the fit had "
              + (found == community.trees()
                  ? "other numbers of each species in each plot"
                  : Numbers.count(community.trees()))
              + ". Restore the file, or fit again.");
    }
  }

  /** The box of each plot, with room for rounding. */
  private static Box[] bounds(Community community) {
    return community.plots().stream()
        .map(plot -> plot.window().bounds())
        .map(box -> box.grow(1e-6 * box.diagonal()))
        .toArray(Box[]::new);
  }

  private static List<Points> parse(
      Iterator<String> lines, Box[] bounds, int species, String path) {
    List<Points.Builder> trees = Stream.generate(Points.Builder::new).limit(bounds.length).toList();
    lines.forEachRemaining(
        line -> {
          if (!line.equals(HEADER) && !add(line.split(",", -1), bounds, species, trees)) {
            throw new BadInput(
                path
                    + " has the line "
                    + Wording.quoted(line)
                    + ", which is not the "
                    + HEADER
                    + " of a tree of this fit. Restore the file, or fit again.");
          }
        });
    return trees.stream().map(Points.Builder::build).toList();
  }

  /** Adds a line's tree, if it can be one. */
  private static boolean add(
      String[] cells, Box[] bounds, int species, List<Points.Builder> trees) {
    try {
      int plot = Integer.parseInt(cells[0]);
      int kind = Objects.checkIndex(Integer.parseInt(cells[1]), species);
      double x = Double.parseDouble(cells[2]);
      double y = Double.parseDouble(cells[3]);
      double mark = Double.parseDouble(cells[4]);
      boolean valid = bounds[plot].contains(x, y) && ModelChecks.isPositive(mark);
      if (valid) {
        trees.get(plot).add(x, y, kind, mark);
      }
      return valid;
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      return false;
    }
  }
}
