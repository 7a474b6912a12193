package org.coppice.inference.selection;

import java.util.List;
import java.util.Optional;
import org.coppice.regression.path.InformationCriterion;

/** The rules that choose a step of the path. */
public enum SelectionRule {
  AIC,
  /** The penalty half way from AIC's to the largest (Rajala et al. 2018, section 2.4). */
  AIC_HALF,
  /** With the number of trees as the sample size, so that it does not move with the dummies'. */
  BIC,
  /** AIC with the effective number of parameters of a composite likelihood. */
  CIC,
  CV_RAW,
  CV_INVERSE,
  CV_PEARSON;

  /** The rules of cross-validation, in the order of its residuals. */
  static final List<SelectionRule> VALIDATED = List.of(CV_RAW, CV_INVERSE, CV_PEARSON);

  /** The criterion whose least value settles this rule. Empty if it needs the whole path. */
  public Optional<InformationCriterion> settledBy() {
    return switch (this) {
      case AIC, AIC_HALF -> Optional.of(InformationCriterion.AIC);
      case BIC -> Optional.of(InformationCriterion.BIC);
      case CIC, CV_RAW, CV_INVERSE, CV_PEARSON -> Optional.empty();
    };
  }
}
