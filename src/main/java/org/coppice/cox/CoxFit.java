package org.coppice.cox;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.coppice.cox.CoxEstimate.Parameter;
import org.coppice.intensity.IntensityFit;
import org.coppice.intensity.LogLinearIntensity;
import org.coppice.shotnoise.Clustering;
import org.coppice.shotnoise.ShotNoise;
import org.coppice.space.Community;

/** A fitted Cox model, with the intermediate fits that the tables show. */
public final class CoxFit {
  private final Community community;
  private final ObservedPairs pairs;
  private final IntensityFit intensities;
  private final List<List<SingleFit>> singles;
  private final EffectLassoPath path;
  private final CompositeLikelihood.Search joint;

  CoxFit(
      Community community,
      ObservedPairs pairs,
      IntensityFit intensities,
      List<List<SingleFit>> singles,
      EffectLassoPath path,
      CompositeLikelihood.Search joint) {
    this.community = community;
    this.pairs = pairs;
    this.intensities = intensities;
    this.singles = singles;
    this.path = path;
    this.joint = joint;
  }

  /** Of one species' single fits, the one with the greatest likelihood. */
  static SingleFit best(List<SingleFit> candidates) {
    return candidates.stream().max(Comparator.comparingDouble(SingleFit::likelihood)).orElseThrow();
  }

  public ShotNoise model() {
    return joint.model();
  }

  LogLinearIntensity intensity() {
    return intensities.model();
  }

  /** The model with its plots and intensities. */
  public CoxModel saved() {
    return new CoxModel(intensity().asPoisson(community), model());
  }

  /** The null model of section 5: each species as it fits alone. */
  public ShotNoise independent() {
    return ShotNoise.independent(singles.stream().map(fits -> best(fits).clustering()).toList());
  }

  /** A species' single fit with each kernel that was tried. */
  public List<SingleFit> singles(int species) {
    return singles.get(species);
  }

  public EffectLassoPath path() {
    return path;
  }

  public boolean converged() {
    return joint.converged();
  }

  /**
   * Σ 1/ρ over a species' trees as a share of the area. Far from 1, its pair correlations are off
   * by that factor.
   */
  public double balance(int species) {
    return pairs.balance(species);
  }

  ObservedPairs pairs() {
    return pairs;
  }

  /** Every parameter, by kind, species and other. */
  public List<CoxEstimate> estimates() {
    List<CoxEstimate> all = new ArrayList<>();
    for (int i = 0; i < pairs.size(); i++) {
      Clustering own = model().species().get(i);
      all.add(
          new CoxEstimate(
              Parameter.KAPPA,
              i,
              -1,
              own.kappa(),
              flag(i, i, CoxParameters.kappaAtBound(own, pairs, i))));
      all.add(
          new CoxEstimate(
              Parameter.OMEGA,
              i,
              -1,
              own.clustered() ? own.omega() : Double.NaN,
              flag(i, i, CoxParameters.omegaAtBound(own, pairs.bins()))));
      for (int j = 0; j < pairs.size(); j++) {
        double xi = model().xi()[i][j];
        if (i != j) {
          all.add(
              new CoxEstimate(
                  Parameter.XI,
                  i,
                  j,
                  xi,
                  flag(i, j, xi <= CoxParameters.LEAST_XI || xi >= CoxParameters.GREATEST_XI)));
        }
      }
      double[] intercepts = intensity().intercepts()[i];
      for (int plot = 0; plot < intercepts.length; plot++) {
        all.add(
            new CoxEstimate(
                Parameter.INTERCEPT,
                i,
                plot,
                intercepts[plot],
                Double.isFinite(intercepts[plot]) ? CoxFlag.NONE : CoxFlag.TOO_FEW));
      }
      double[] slopes = intensity().slopes()[i];
      for (int c = 0; c < slopes.length; c++) {
        all.add(
            new CoxEstimate(
                Parameter.COVARIATE, i, c, slopes[c], CoxFlag.of(intensities.slope(i, c))));
      }
    }
    all.sort(Comparator.comparing(CoxEstimate::parameter));
    return all;
  }

  /** Whether the effect of i on j was estimated. */
  public boolean estimated(int i, int j) {
    return flag(i, j, false).estimated();
  }

  /** Whether the species had the trees to show clustering, and showed none. */
  public boolean showsNoClustering(int species) {
    return flag(species, species, false) == CoxFlag.NO_CLUSTERING;
  }

  private CoxFlag flag(int species, int other, boolean atBound) {
    if (intensities.confined(species) || intensities.confined(other)) {
      return CoxFlag.CONFINED;
    }
    if (!pairs.enough(species, other)) {
      return CoxFlag.TOO_FEW;
    }
    if (!model().species().get(species).clustered()) {
      return CoxFlag.NO_CLUSTERING;
    }
    return atBound ? CoxFlag.AT_BOUND : CoxFlag.NONE;
  }
}
