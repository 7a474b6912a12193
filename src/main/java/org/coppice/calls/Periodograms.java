package org.coppice.calls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.calls.lattice.Lattice;
import org.coppice.calls.lattice.LatticeTrees;
import org.coppice.calls.lattice.Neighbourhood;
import org.coppice.calls.lattice.PlotCells;
import org.coppice.space.Fourier;

/**
 * Periodograms of residuals, averaged in bands of wavelength and direction. By Parseval's theorem
 * they give the variance of a pair's statistic over all toroidal shifts of one species, without
 * making a shift.
 */
final class Periodograms {
  private static final int BANDS_IN_OCTAVE = 4;
  private static final int OCTAVES = 12;
  private static final int DIRECTIONS = 8;

  /** Residuals that are this much smoother than a Poisson process's are put down to chance. */
  private static final double LEAST_DISPERSION = 0.1;

  /** The last band holds the zero frequency alone. */
  private static final int BANDS = BANDS_IN_OCTAVE * OCTAVES * DIRECTIONS + 1;

  /**
   * The transform of the plots of one size.
   *
   * @param bands the band of each frequency
   * @param sizes the number of frequencies in each band
   * @param gains each neighbourhood's squared response in each band
   */
  private record Plan(Fourier fourier, short[] bands, int[] sizes, double[][] gains) {}

  private final Lattice lattice;
  private final List<Plan> plans = new ArrayList<>();
  private final double[][] gains;

  Periodograms(Lattice lattice, List<Neighbourhood> neighbourhoods) {
    this.lattice = lattice;
    gains = new double[neighbourhoods.size()][BANDS];
    Map<List<Integer>, Plan> bySize = new HashMap<>();
    for (PlotCells panel : lattice.panels()) {
      Plan plan =
          bySize.computeIfAbsent(
              List.of(Fourier.fastSize(panel.nx()), Fourier.fastSize(panel.ny())),
              size -> plan(new Fourier(size.get(0), size.get(1)), neighbourhoods));
      plans.add(plan);
      for (int k = 0; k < gains.length; k++) {
        for (int band = 0; band < BANDS; band++) {
          gains[k][band] += plan.gains[k][band];
        }
      }
    }
  }

  private static Plan plan(Fourier fourier, List<Neighbourhood> neighbourhoods) {
    int nx = fourier.nx();
    int ny = fourier.ny();
    short[] bands = new short[(nx / 2 + 1) * ny];
    int[] sizes = new int[BANDS];
    for (int i = 0; i < bands.length; i++) {
      int kx = i / ny;
      int ky = i % ny;
      bands[i] =
          (short)
              (i == 0
                  ? BANDS - 1
                  : band(kx / (double) nx, (2 * ky <= ny ? ky : ky - ny) / (double) ny));
      sizes[bands[i]]++;
    }
    double[][] gains = new double[neighbourhoods.size()][BANDS];
    for (int k = 0; k < gains.length; k++) {
      double[] response = neighbourhoods.get(k).response(fourier);
      for (int i = 0; i < bands.length; i++) {
        // Beyond the first column, a frequency also stands for its conjugate.
        gains[k][bands[i]] += (i < ny ? 1 : 2) * response[2 * i] * response[2 * i];
      }
    }
    return new Plan(fourier, bands, sizes, gains);
  }

  private static int band(double fx, double fy) {
    int ring = (int) (-BANDS_IN_OCTAVE * Math.log(fx * fx + fy * fy) / Math.log(4));
    // A diamond's angle, from 0 to 2 over the half plane, is as good as a circle's and cheaper.
    double angle = 1 + fy / (fx + Math.abs(fy));
    return Math.min(ring, BANDS_IN_OCTAVE * OCTAVES - 1) * DIRECTIONS
        + (int) (angle * DIRECTIONS / 2 + 0.5) % DIRECTIONS;
  }

  /**
   * The power of a species' weighted residuals in each band, as a multiple of a Poisson process's.
   */
  double[] power(WeightedResiduals species) {
    LatticeTrees trees = species.trees();
    float[] mass = species.mass();
    double[] power = new double[BANDS];
    double[] poisson = new double[BANDS];
    for (int p = 0; p < plans.size(); p++) {
      PlotCells panel = lattice.panels().get(p);
      if (trees.count(panel) == 0) {
        continue;
      }
      double variance = 0;
      for (int u = panel.first(); u < panel.end(); u++) {
        variance += mass[u] * species.weights().cells()[u];
      }
      Plan plan = plans.get(p);
      double[] field = new double[plan.fourier.nx() * plan.fourier.ny()];
      for (int y = 0; y < panel.ny(); y++) {
        int start = y * plan.fourier.nx();
        for (int x = 0; x < panel.nx(); x++) {
          field[start + x] = -mass[panel.first() + y * panel.nx() + x];
        }
      }
      for (int i = trees.from(panel), last = trees.to(panel); i < last; i++) {
        int cell = trees.cells()[i] - panel.first();
        field[cell / panel.nx() * plan.fourier.nx() + cell % panel.nx()] += trees.weights()[i];
      }
      double[] spectrum = plan.fourier.forward(field);
      for (int i = 0; i < plan.bands.length; i++) {
        power[plan.bands[i]] +=
            spectrum[2 * i] * spectrum[2 * i] + spectrum[2 * i + 1] * spectrum[2 * i + 1];
      }
      for (int band = 0; band < BANDS; band++) {
        poisson[band] += variance * plan.sizes[band];
      }
    }
    Arrays.setAll(power, band -> poisson[band] > 0 ? power[band] / poisson[band] : 0);
    return power;
  }

  /**
   * The variance over shifts of the statistic in a neighbourhood, as a multiple of what it would be
   * if the moving species were a Poisson process.
   */
  double dispersion(int neighbourhood, double[] moving, double[] fixed) {
    double actual = 0;
    double poisson = 0;
    for (int band = 0; band < BANDS; band++) {
      double weight = gains[neighbourhood][band] * fixed[band];
      actual += weight * moving[band];
      poisson += weight;
    }
    return poisson > 0 ? Math.max(LEAST_DISPERSION, actual / poisson) : 1;
  }
}
