package org.coppice.results;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
    try {
      List<Clustering> species =
          stored.species().stream()
              .map(
                  one ->
                      new Clustering(
                          DispersalKernel.Family.valueOf(one.kernel().toUpperCase(Locale.ROOT))
                              .kernel(one.shape()),
                          one.kappa(),
                          one.omega()))
              .toList();
      if (species.size() != size
          || stored.xi().length != size
          || Arrays.stream(stored.xi()).anyMatch(row -> row.length != size)) {
        throw new IllegalArgumentException("it does not hold the " + size + " species of the fit");
      }
      return new ShotNoise(species, stored.xi());
    } catch (RuntimeException e) {
      throw Storage.unreadable(path, e);
    }
  }
}
