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
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.coppice.base.BadInput;
import org.coppice.base.Capacity;
import org.coppice.base.Numbers;
import org.coppice.base.PlaceSample;
import org.coppice.base.Wording;
import org.coppice.cluster.Cluster;
import org.coppice.schema.Field;
import org.coppice.schema.FitSchemas.ModelTrees;
import org.coppice.schema.TableBuilder;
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
import org.coppice.table.ResultCsv;
import org.coppice.table.Table;
import scala.Tuple2;

/**
 * The trees of a saved fit, exactly: CSV whose plots and species are places in the model's lists.
 */
public final class TreeFile {
  private static final String HEADER =
      String.join(",", ModelTrees.TABLE.fields().stream().map(Field::name).toList());

  private TreeFile() {}

  /** The file's content. Many trees are written by the executors, a part for each tile. */
  public static Storage.Content of(Forest forest) {
    long trees = forest.community().trees();
    double share = PlaceSample.SIZE / (double) trees;
    return new PartedFile(
        out -> write(forest, Capacity.isSmallCensus(trees), out),
        new Table.Spread(trees, forest.tiles().map(tile -> piece(tile, share))),
        ResultFolder.Format.CSV);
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
    return ResultCsv.body(table(tile, i -> true));
  }

  private static Table.Piece piece(Tile tile, double share) {
    Points trees = tile.trees();
    return new Table.Piece(
        table(tile, i -> true),
        table(tile, i -> PlaceSample.holds(trees.x()[i], trees.y()[i], share)));
  }

  private static Table table(Tile tile, IntPredicate wanted) {
    Points trees = tile.trees();
    TableBuilder<ModelTrees> table = ModelTrees.TABLE.builder();
    return table.streamed(
        () ->
            IntStream.range(0, trees.size())
                .filter(i -> tile.owns(i) && wanted.test(i))
                .mapToObj(
                    i ->
                        table
                            .row()
                            .set(ModelTrees.PLOT, tile.plot())
                            .set(ModelTrees.SPECIES, trees.species()[i])
                            .set(ModelTrees.X, trees.x()[i])
                            .set(ModelTrees.Y, trees.y()[i])
                            .set(ModelTrees.MARK, trees.mark()[i])));
  }

  /** The file, or else the folder of its parts. */
  private static String located(Storage storage, String path) {
    String folder = path.substring(0, path.lastIndexOf('.'));
    return !storage.exists(path) && storage.isFolder(folder) ? folder : path;
  }

  public static Forest read(
      Storage storage, String path, Community community, Cluster cluster, Tiling tiling) {
    String found = located(storage, path);
    long trees = community.trees();
    // A disk that the executors are not known to see is left to them only as a last resort.
    boolean inDriver =
        (Capacity.isSmallCensus(trees) && (found.equals(path) || cluster.isLocal()))
            || (!cluster.reaches(storage.qualify(path)) && cluster.capacity().canCollect(trees));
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
    int species = community.speciesCount();
    Box[] bounds = bounds(community);
    JavaRDD<Patch> patches =
        cluster
            .session()
            .read()
            .textFile(Storage.literal(storage.declare(located(storage, path))))
            .javaRDD()
            .mapPartitions(
                lines -> {
                  Map<Integer, Points.Builder> trees = new TreeMap<>();
                  parse(lines, bounds, species, path, trees);
                  return patches(trees).iterator();
                });
    Map<Integer, int[]> counts =
        patches
            .mapToPair(patch -> new Tuple2<>(patch.plot(), patch.trees().counts(species)))
            .reduceByKey((a, b) -> IntStream.range(0, species).map(s -> a[s] + b[s]).toArray(), 1)
            .collectAsMap();
    requireAll(
        plot -> counts.getOrDefault(plot, new int[species]), community, located(storage, path));
    return cluster.spark().forest(community, patches, tiling);
  }

  /** All the trees, in this JVM. */
  public static MemoryForest inMemory(Storage storage, String path, Community community) {
    String found = located(storage, path);
    Box[] bounds = bounds(community);
    Map<Integer, Points.Builder> trees = new TreeMap<>();
    for (String file : found.equals(path) ? List.of(path) : storage.files(found)) {
      try (BufferedReader in =
          new BufferedReader(new InputStreamReader(storage.open(file), StandardCharsets.UTF_8))) {
        parse(in.lines().iterator(), bounds, community.speciesCount(), file, trees);
      } catch (IOException | UncheckedIOException e) {
        throw Storage.unreadable(file, e);
      }
    }
    MemoryForest forest = MemoryForest.of(community, patches(trees));
    requireAll(plot -> forest.trees(plot).counts(community.speciesCount()), community, found);
    return forest;
  }

  private static List<Patch> patches(Map<Integer, Points.Builder> trees) {
    return trees.entrySet().stream()
        .map(plot -> new Patch(plot.getKey(), plot.getValue().build()))
        .toList();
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

  private static void parse(
      Iterator<String> lines,
      Box[] bounds,
      int species,
      String path,
      Map<Integer, Points.Builder> trees) {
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
  }

  /** Adds a line's tree, if it can be one. */
  private static boolean add(
      String[] cells, Box[] bounds, int species, Map<Integer, Points.Builder> trees) {
    try {
      int plot = Integer.parseInt(cells[0]);
      int kind = Objects.checkIndex(Integer.parseInt(cells[1]), species);
      double x = Double.parseDouble(cells[2]);
      double y = Double.parseDouble(cells[3]);
      double mark = Double.parseDouble(cells[4]);
      boolean valid = bounds[plot].contains(x, y) && ModelChecks.isPositive(mark);
      if (valid) {
        trees.computeIfAbsent(plot, p -> new Points.Builder()).add(x, y, kind, mark);
      }
      return valid;
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      return false;
    }
  }
}
