package org.coppice.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.report.figure.Mark;
import org.coppice.report.figure.Panel;
import org.coppice.report.figure.Shading;
import org.coppice.report.source.GroupTables;
import org.coppice.schema.DiagnosisSchemas.MapCells;
import org.coppice.space.Box;
import org.coppice.space.Grid;
import org.coppice.space.Raster;

/** One map of the table {@code maps}, which has a row for the centre of each cell. */
public record CellMap(String kind, String species, String plot, Raster raster) {
  public static List<CellMap> read(GroupTables analysis, Set<String> species) {
    Map<List<String>, List<double[]>> cells = new LinkedHashMap<>();
    analysis.scan(
        MapCells.TABLE,
        entry -> {
          if (species.contains(entry.species())) {
            cells
                .computeIfAbsent(
                    List.of(entry.text(MapCells.KIND), entry.species(), entry.text(MapCells.PLOT)),
                    unseen -> new ArrayList<>())
                .add(
                    new double[] {
                      entry.number(MapCells.X),
                      entry.number(MapCells.Y),
                      entry.number(MapCells.VALUE)
                    });
          }
        });
    return cells.entrySet().stream()
        .map(
            map ->
                new CellMap(
                    map.getKey().get(0),
                    map.getKey().get(1),
                    map.getKey().get(2),
                    raster(map.getValue())))
        .toList();
  }

  /** Cells outside the window have no row. */
  private static Raster raster(List<double[]> cells) {
    double[] x = cells.stream().mapToDouble(cell -> cell[0]).sorted().distinct().toArray();
    double[] y = cells.stream().mapToDouble(cell -> cell[1]).sorted().distinct().toArray();
    double dx = spacing(x).orElse(spacing(y).orElse(1));
    double dy = spacing(y).orElse(dx);
    Box extent =
        new Box(x[0] - dx / 2, x[x.length - 1] + dx / 2, y[0] - dy / 2, y[y.length - 1] + dy / 2);
    Grid grid =
        new Grid(
            extent, (int) Math.round(extent.width() / dx), (int) Math.round(extent.height() / dy));
    double[] values = new double[grid.size()];
    Arrays.fill(values, Double.NaN);
    cells.forEach(cell -> values[grid.cell(cell[0], cell[1])] = cell[2]);
    return new Raster(grid, values);
  }

  private static OptionalDouble spacing(double[] centres) {
    return IntStream.range(1, centres.length).mapToDouble(i -> centres[i] - centres[i - 1]).min();
  }

  public Panel panel(Raster values, Shading shading) {
    return Panel.map(
        plot.isEmpty() ? species : species + " in " + plot,
        raster.grid().extent(),
        List.of(Mark.image(values, shading)));
  }
}
