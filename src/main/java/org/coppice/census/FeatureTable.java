package org.coppice.census;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Progress;
import org.coppice.gis.Crs;
import org.coppice.gis.FeatureLayer;
import org.coppice.gis.PositionNames;
import org.coppice.gis.Projector;
import org.coppice.gis.Reprojection;
import org.coppice.gis.VectorFile;
import org.coppice.storage.InputFile;
import org.coppice.storage.Storage;
import org.coppice.table.RawRow;
import org.coppice.table.SavedTable;
import org.coppice.table.TableDialect;
import org.coppice.table.TableHeader;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * A GIS layer as a census table: its attributes, and two columns for the position of each point, or
 * of each feature's centroid in a layer of polygons.
 *
 * @param byShapes false if the settings name attributes as the coordinates
 */
record FeatureTable(TableDialect reading, Projector projector, boolean byShapes) {
  private static final GeometryFactory SHAPES = new GeometryFactory();

  /** The layer in a file, or else the ordinary table in it, which also wins in a mixed archive. */
  SavedTable or(Supplier<SavedTable> ordinary, Storage storage, String path, Progress progress) {
    if (InputFile.format(storage.forgetful(), path) != InputFile.Format.ZIP) {
      return layer(storage, path, progress).orElseGet(ordinary);
    }
    SavedTable table;
    try {
      table = ordinary.get();
    } catch (BadInput e) {
      return layer(storage, path, progress).orElseThrow(() -> e);
    }
    return PositionNames.likeliest(table.heading().names()).isPresent()
            || (!byShapes && table.heading().known() > 0)
        ? table
        : layer(storage, path, progress).orElse(table);
  }

  private Optional<SavedTable> layer(Storage storage, String path, Progress progress) {
    List<InputFile> members = InputFile.in(storage.forgetful(), path, reading.limits());
    return VectorFile.of(storage, members, reading.encoding())
        .map(
            file ->
                file.layer(reading.sheet(), "input.sheet", 0, 2)
                    .orElseThrow(
                        () ->
                            new BadInput(
                                path + " has no points. Give a layer with a point for each tree.")))
        .map(layer -> table(members.get(0), layer.only(true), progress));
  }

  private SavedTable table(InputFile file, FeatureLayer layer, Progress progress) {
    boolean points = layer.has(0);
    if (!points && byShapes) {
      progress.note(layer.label() + " has polygons, so each feature stands at its centroid.");
    }
    if (layer.fields().isEmpty()) {
      progress.warn(layer.label() + " has no attributes. A shapefile needs its .dbf beside it.");
    }
    List<List<Geometry>> positions =
        layer.features().stream().map(feature -> positions(feature, points)).toList();
    Optional<Reprojection> way =
        byShapes
            ? way(layer, positions.stream().flatMap(List::stream).toList(), progress)
            : Optional.empty();
    List<RawRow> rows = new ArrayList<>();
    for (int k = 0; k < positions.size(); k++) {
      FeatureLayer.Feature feature = layer.features().get(k);
      if (positions.get(k).isEmpty()) {
        rows.add(row(feature, new Coordinate(Double.NaN, Double.NaN)));
      }
      for (Geometry point : positions.get(k)) {
        Coordinate at = point.getCoordinate();
        rows.add(row(feature, way.map(each -> each.rounded(at.x, at.y)).orElse(at)));
      }
    }
    List<String> names =
        Stream.concat(layer.fields().stream(), PositionNames.OF_SHAPES.stream()).toList();
    return new SavedTable(
        file,
        layer.name(),
        reading,
        null,
        new TableHeader(0, names, 0, 1, true),
        rows,
        false,
        false);
  }

  private static List<Geometry> positions(FeatureLayer.Feature feature, boolean points) {
    List<Geometry> own =
        feature.parts().stream().filter(part -> part.getDimension() == (points ? 0 : 2)).toList();
    return points || own.isEmpty() ? own : List.of(SHAPES.buildGeometry(own).getCentroid());
  }

  /** Coordinates of no stated system are judged later, as those of any table are. */
  private Optional<Reprojection> way(FeatureLayer layer, List<Geometry> points, Progress progress) {
    boolean said = projector.coordinates() == Projector.Coordinates.DEGREES;
    Crs crs = layer.crs() == null && said ? Crs.WGS84 : layer.crs();
    if (crs == null) {
      return Optional.empty();
    }
    // A few stray points must not hide that the others are in degrees.
    List<Geometry> plausible =
        points.stream()
            .filter(point -> Projector.areDegrees(point.getCoordinate().x, point.getCoordinate().y))
            .toList();
    boolean most = crs.degrees() && 2 * plausible.size() > points.size();
    return projector.from(
        layer.label(), crs, FeatureLayer.bounds(most ? plausible : points), progress);
  }

  private static RawRow row(FeatureLayer.Feature feature, Coordinate at) {
    return new RawRow(
        feature.number(),
        Stream.concat(
                Stream.of(feature.cells()),
                Stream.of(at.x, at.y).map(z -> Double.isFinite(z) ? z.toString() : ""))
            .toArray(String[]::new));
  }
}
