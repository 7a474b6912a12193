package org.coppice.results;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.coppice.base.BadInput;
import org.coppice.base.Capacity;
import org.coppice.base.Numbers;
import org.coppice.cluster.Cluster;
import org.coppice.schema.Field;
import org.coppice.schema.FitSchemas.ModelTrees;
import org.coppice.space.Community;
import org.coppice.space.Points;
import org.coppice.space.tile.Buffer;
import org.coppice.space.tile.Forest;
import org.coppice.space.tile.MemoryForest;
import org.coppice.space.tile.Patch;
import org.coppice.space.tile.Tile;
import org.coppice.space.tile.Tiling;
import org.coppice.storage.Storage;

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
    JavaRDD<Patch> patches =
        cluster
            .session()
            .read()
            .textFile(Storage.literal(storage.declare(path)))
            .javaRDD()
            .mapPartitions(
                lines -> {
                  List<Points> trees = parse(lines, plots, path);
                  return IntStream.range(0, plots)
                      .mapToObj(plot -> new Patch(plot, trees.get(plot)))
                      .iterator();
                });
    Forest forest = cluster.spark().forest(community, patches, tiling);
    requireAll(
        patches.map(patch -> (long) patch.trees().size()).fold(0L, Long::sum), community, path);
    return forest;
  }

  /** All the trees, in this JVM. */
  public static MemoryForest inMemory(Storage storage, String path, Community community) {
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(storage.open(path), StandardCharsets.UTF_8))) {
      List<Points> trees = parse(in.lines().iterator(), community.plots().size(), path);
      requireAll(trees.stream().mapToLong(Points::size).sum(), community, path);
      return new MemoryForest(community, trees);
    } catch (IOException | UncheckedIOException e) {
      throw Storage.unreadable(path, e);
    }
  }

  private static void requireAll(long found, Community community, String path) {
    if (found != community.trees()) {
      throw new BadInput(
          path
              + " has "
              + Numbers.count(found)
              + " trees, and the fit had "
              + Numbers.count(community.trees())
              + ". Restore the file, or fit again.");
    }
  }

  private static List<Points> parse(Iterator<String> lines, int plots, String path) {
    List<Points.Builder> trees = Stream.generate(Points.Builder::new).limit(plots).toList();
    lines.forEachRemaining(
        line -> {
          if (line.equals(HEADER)) {
            return;
          }
          String[] cells = line.split(",");
          try {
            trees
                .get(Integer.parseInt(cells[0]))
                .add(
                    Double.parseDouble(cells[2]),
                    Double.parseDouble(cells[3]),
                    Integer.parseInt(cells[1]),
                    Double.parseDouble(cells[4]));
          } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new BadInput(
                path
                    + " has the line \""
                    + line
                    + "\", which is not "
                    + HEADER
                    + ". Restore the file, or fit again.",
                e);
          }
        });
    return trees.stream().map(Points.Builder::build).toList();
  }
}
