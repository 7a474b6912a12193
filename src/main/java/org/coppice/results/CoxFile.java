package org.coppice.results;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.coppice.base.BadInput;
import org.coppice.base.Spelling;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.DispersalKernel;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.storage.JsonFile;
import org.coppice.storage.Storage;

/**
 * A Cox model's clustering and interactions, as {@code cox.json}. The components of the records
 * below are the stored format (docs/cox.md).
 */
public final class CoxFile {
  private record Stored(int format, List<StoredSpecies> species, double[][] xi) {}

  private record StoredSpecies(String kernel, double shape, double kappa, double omega) {}

  private CoxFile() {}

  public static void write(ShotNoise model, OutputStream out) throws IOException {
    List<StoredSpecies> species =
        model.species().stream()
            .map(
                one ->
                    new StoredSpecies(
                        Spelling.of(one.kernel().family()),
                        one.kernel().shape(),
                        one.kappa(),
                        one.omega()))
            .toList();
    JsonFile.write(new Stored(JsonFile.FORMAT, species, model.xi()), false, out);
  }

  /** Reads a model of so many species. */
  public static ShotNoise read(Storage storage, String path, int size) {
    Stored stored = JsonFile.read(storage, path, Stored.class);
    return ModelChecks.load(path, () -> load(stored, size));
  }

  private static ShotNoise load(Stored stored, int size) {
    double[][] xi = stored.xi();
    ModelChecks.require(
        stored.species().size() == size
            && xi.length == size
            && Arrays.stream(xi).allMatch(row -> row.length == size),
        "it does not hold the " + size + " species of the fit");
    ModelChecks.require(
        Arrays.stream(xi)
            .flatMapToDouble(Arrays::stream)
            .allMatch(v -> v >= -1 && Double.isFinite(v)),
        "xi has a value that is below -1 or not finite");
    return new ShotNoise(stored.species().stream().map(CoxFile::load).toList(), xi);
  }

  private static Clustering load(StoredSpecies one) {
    ModelChecks.require(
        one.kappa() > 0 && ModelChecks.isPositive(one.omega()), "a kappa or omega is not above 0");
    DispersalKernel.Family family =
        Arrays.stream(DispersalKernel.Family.values())
            .filter(known -> known.name().equalsIgnoreCase(one.kernel()))
            .findFirst()
            .orElseThrow(() -> new BadInput("there is no kernel " + one.kernel()));
    return new Clustering(family.kernel(one.shape()), one.kappa(), one.omega());
  }
}
