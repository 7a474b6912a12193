package org.coppice.results;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.gibbs.FittedModel;
import org.coppice.gibbs.Model;
import org.coppice.gibbs.Potential;
import org.coppice.gibbs.Term;
import org.coppice.space.Box;
import org.coppice.space.Community;
import org.coppice.space.Grid;
import org.coppice.space.Plot;
import org.coppice.space.Raster;
import org.coppice.space.Window;
import org.coppice.storage.JsonFile;
import org.coppice.storage.Storage;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * A fitted model with its windows and covariates, as {@code model.json}. The components of the
 * records below are the stored format (docs/api.md), so they keep their names whatever happens to
 * the classes that they stand for.
 */
public final class ModelFile {
  private record Stored(
      int format,
      List<String> species,
      List<String> covariates,
      boolean marked,
      double border,
      List<StoredTerm> terms,
      List<StoredPlot> plots,
      double[] theta,
      List<StoredRaster> rasters) {}

  /**
   * {@code pairs} gives each pair's place in {@code potentials}. It is empty if there is just one.
   */
  private record StoredTerm(
      String name, List<StoredPotential> potentials, int[][] pairs, int[][] saturations) {}

  private record StoredPotential(
      String shape, double peak, double scale, double near, double far, double range) {}

  /** The window is polygons of rings of x,y; {@code covariates} are places in {@code rasters}. */
  private record StoredPlot(String name, double[][][][] window, int[] counts, int[] covariates) {}

  private record StoredRaster(
      double xmin, double xmax, double ymin, double ymax, int nx, int ny, double[] values) {}

  private ModelFile() {}

  public static void write(FittedModel fitted, OutputStream out) throws IOException {
    Community community = fitted.community();
    Model model = fitted.model();
    Map<Raster, Integer> rasters = new LinkedHashMap<>();
    List<StoredPlot> plots = new ArrayList<>();
    for (Plot plot : community.plots()) {
      plots.add(
          new StoredPlot(
              plot.name(),
              store(plot.window()),
              plot.counts(),
              places(plot.covariates(), rasters)));
    }
    JsonFile.write(
        new Stored(
            JsonFile.FORMAT,
            community.species(),
            community.covariates(),
            model.marked(),
            model.border(),
            model.terms().stream().map(ModelFile::store).toList(),
            plots,
            fitted.theta(),
            rasters.keySet().stream().map(ModelFile::store).toList()),
        false,
        out);
  }

  public static FittedModel read(Storage storage, String path) {
    Stored stored = JsonFile.read(storage, path, Stored.class);
    try {
      List<Raster> rasters = stored.rasters().stream().map(ModelFile::load).toList();
      List<Plot> plots =
          stored.plots().stream()
              .map(
                  plot ->
                      new Plot(
                          plot.name(),
                          load(plot.window()),
                          plot.counts(),
                          Arrays.stream(plot.covariates()).mapToObj(rasters::get).toList()))
              .toList();
      List<Term> terms =
          stored.terms().stream().map(term -> load(term, stored.species().size())).toList();
      FittedModel fitted =
          new FittedModel(
              new Community(stored.species(), stored.covariates(), plots),
              new Model(terms, stored.marked(), stored.border()),
              stored.theta());
      if (fitted.layout().size() != fitted.theta().length) {
        throw new IllegalArgumentException("theta does not match the species and terms");
      }
      return fitted;
    } catch (RuntimeException e) {
      throw Storage.unreadable(path, e);
    }
  }

  /** The place of each value among the distinct ones, to which new values are added. */
  private static <T> int[] places(List<T> values, Map<T, Integer> distinct) {
    int[] places = new int[values.size()];
    for (int i = 0; i < places.length; i++) {
      places[i] = distinct.computeIfAbsent(values.get(i), added -> distinct.size());
    }
    return places;
  }

  private static StoredTerm store(Term term) {
    Map<Potential, Integer> distinct = new LinkedHashMap<>();
    int[][] pairs =
        Arrays.stream(term.potentials())
            .map(row -> places(Arrays.asList(row), distinct))
            .toArray(int[][]::new);
    return new StoredTerm(
        term.name(),
        distinct.keySet().stream()
            .map(
                p ->
                    new StoredPotential(
                        p.shape().word(), p.peak(), p.scale(), p.near(), p.far(), p.range()))
            .toList(),
        distinct.size() == 1 ? new int[0][] : pairs,
        term.saturations());
  }

  private static Term load(StoredTerm term, int species) {
    List<Potential> distinct =
        term.potentials().stream()
            .map(
                p ->
                    new Potential(
                        Potential.shapeNamed(p.shape()),
                        p.peak(),
                        p.scale(),
                        p.near(),
                        p.far(),
                        p.range()))
            .toList();
    int[][] pairs = term.pairs().length == 0 ? new int[species][species] : term.pairs();
    return new Term(
        term.name(),
        Arrays.stream(pairs)
            .map(row -> Arrays.stream(row).mapToObj(distinct::get).toArray(Potential[]::new))
            .toArray(Potential[][]::new),
        term.saturations());
  }

  private static StoredRaster store(Raster raster) {
    Box box = raster.grid().extent();
    return new StoredRaster(
        box.xmin(),
        box.xmax(),
        box.ymin(),
        box.ymax(),
        raster.grid().nx(),
        raster.grid().ny(),
        raster.values());
  }

  private static Raster load(StoredRaster raster) {
    return new Raster(
        new Grid(
            new Box(raster.xmin(), raster.xmax(), raster.ymin(), raster.ymax()),
            raster.nx(),
            raster.ny()),
        raster.values());
  }

  private static double[][][][] store(Window window) {
    Geometry parts = window.geometry();
    return IntStream.range(0, parts.getNumGeometries())
        .mapToObj(i -> (Polygon) parts.getGeometryN(i))
        .map(
            polygon ->
                IntStream.rangeClosed(0, polygon.getNumInteriorRing())
                    .mapToObj(
                        k -> k == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(k - 1))
                    .map(
                        ring ->
                            Arrays.stream(ring.getCoordinates())
                                .map(at -> new double[] {at.x, at.y})
                                .toArray(double[][]::new))
                    .toArray(double[][][]::new))
        .toArray(double[][][][]::new);
  }

  private static Window load(double[][][][] window) {
    GeometryFactory factory = new GeometryFactory();
    List<Polygon> polygons = new ArrayList<>();
    for (double[][][] polygon : window) {
      LinearRing[] rings =
          Arrays.stream(polygon)
              .map(
                  ring ->
                      factory.createLinearRing(
                          Arrays.stream(ring)
                              .map(at -> new Coordinate(at[0], at[1]))
                              .toArray(Coordinate[]::new)))
              .toArray(LinearRing[]::new);
      polygons.add(factory.createPolygon(rings[0], Arrays.copyOfRange(rings, 1, rings.length)));
    }
    return Window.of(factory.buildGeometry(polygons));
  }
}
