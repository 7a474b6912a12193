package org.coppice.gis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Wording;
import org.coppice.storage.InputFile;
import org.coppice.storage.Sidecars;
import org.coppice.storage.Storage;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;

/** The feature tables of a GeoPackage (OGC 12-128, sections 1.1.2 and 2.1). */
final class GeoPackage {
  /** The doubles in a geometry's bounding box, by the code in its flags. */
  private static final int[] ENVELOPE = {0, 4, 6, 6, 8};

  private final String label;
  private final SqliteFile database;

  private GeoPackage(String label, SqliteFile database) {
    this.label = label;
    this.database = database;
  }

  static List<VectorFile.Listed> layers(Storage storage, InputFile file, List<InputFile> members) {
    if (Sidecars.of(storage, file, members, "+-wal")
        .filter(log -> log.size(storage, 1) > 0)
        .isPresent()) {
      throw new BadInput(
          file.label()
              + " may have changes that are still in its -wal file. Close it in the program that has it open.");
    }
    GeoPackage geoPackage = new GeoPackage(file.label(), new SqliteFile(file.bytes(storage)));
    if (geoPackage.database.table("gpkg_geometry_columns").isEmpty()) {
      throw new BadInput(
          file.label()
              + " is a SQLite database with no GeoPackage layer of shapes. Save it as a GeoPackage or as CSV.");
    }
    return geoPackage.layers();
  }

  private List<VectorFile.Listed> layers() {
    Map<String, String> systems = new HashMap<>();
    select(
            "gpkg_spatial_ref_sys",
            "srs_id",
            "organization",
            "organization_coordsys_id",
            "definition")
        .forEach(row -> systems.put(row[0], system(row[1] + ":" + row[2], row[3])));
    List<VectorFile.Listed> layers = new ArrayList<>();
    for (String[] row : select("gpkg_geometry_columns", "table_name", "column_name", "srs_id")) {
      layers.add(
          new VectorFile.Listed(
              row[0], () -> layer(row[0], row[1], Crs.parse(systems.getOrDefault(row[2], "")))));
    }
    return layers;
  }

  /** A system's text, or its code if it has no text. */
  private static String system(String code, String text) {
    return text.contains("[") || !code.matches("(?i)EPSG:\\d{4,}") ? text : code;
  }

  private SqliteFile.StoredTable table(String name) {
    return database
        .table(name)
        .orElseThrow(
            () ->
                new BadInput(
                    label
                        + ": "
                        + Wording.quoted(name)
                        + " is a view or is missing. Name a layer that is a table, or export this one to a file of its own."));
  }

  private List<String[]> select(String name, String... columns) {
    SqliteFile.StoredTable table = table(name);
    int[] wanted = Arrays.stream(columns).mapToInt(table.columns()::index).toArray();
    List<String[]> rows = new ArrayList<>();
    database.rows(table, (id, values) -> rows.add(texts(values, wanted)));
    return rows;
  }

  private FeatureLayer layer(String name, String geometry, @Nullable Crs crs) {
    SqliteFile.StoredTable table = table(name);
    List<String> names = table.columns().names();
    int shape = table.columns().index(geometry);
    int[] others = IntStream.range(0, names.size()).filter(i -> i != shape).toArray();
    String place = label + " (layer " + Wording.brief(name) + ")";
    List<FeatureLayer.Feature> features = new ArrayList<>();
    database.rows(
        table,
        (id, values) -> {
          FeatureLayer.checkMemory(place, features.size(), others.length);
          features.add(
              new FeatureLayer.Feature(
                  id,
                  values.get(shape) instanceof byte[] blob ? parts(blob, place) : List.of(),
                  texts(values, others)));
        });
    return new FeatureLayer(
        place, name, crs, Arrays.stream(others).mapToObj(names::get).toList(), features);
  }

  private static String[] texts(List<@Nullable Object> values, int[] columns) {
    return Arrays.stream(columns).mapToObj(i -> text(values.get(i))).toArray(String[]::new);
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Double number) {
      return Double.isFinite(number) ? Numbers.exact(number) : "";
    }
    return value == null || value instanceof byte[] ? "" : value.toString().strip();
  }

  /** A header of eight bytes and a bounding box come before the well-known binary. */
  private static List<Geometry> parts(byte[] blob, String place) {
    if (blob[0] != 'G' || blob[1] != 'P') {
      throw new IllegalStateException("a shape has no header");
    }
    int start = 8 + Double.BYTES * ENVELOPE[(blob[3] >> 1) & 7];
    try {
      return Rings.parts(new WKBReader().read(Arrays.copyOfRange(blob, start, blob.length)));
    } catch (ParseException e) {
      throw new BadInput(
          place
              + " has a shape that is curved or damaged. Save it with straight edges, as by ogr2ogr -nlt CONVERT_TO_LINEAR.",
          e);
    }
  }
}
