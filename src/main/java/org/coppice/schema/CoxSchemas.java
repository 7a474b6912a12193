package org.coppice.schema;

/** The tables of a Cox model. */
public final class CoxSchemas {
  private CoxSchemas() {}

  /** Each parameter, with its bootstrap interval. */
  public static final class CoxEstimates {
    public static final Schema<CoxEstimates> TABLE = new Schema<>("cox");
    public static final Field.Text<CoxEstimates> PARAMETER = TABLE.text("parameter");
    public static final Field.Text<CoxEstimates> SPECIES = TABLE.text("species");
    public static final Field.Text<CoxEstimates> OTHER = TABLE.text("other");
    public static final Field.Real<CoxEstimates> ESTIMATE = TABLE.number("estimate");
    public static final Field.Real<CoxEstimates> LOWER = TABLE.number("lower");
    public static final Field.Real<CoxEstimates> UPPER = TABLE.number("upper");
    public static final Field.Real<CoxEstimates> SE = TABLE.number("se");
    public static final Field.Text<CoxEstimates> FLAG = TABLE.text("flag");

    private CoxEstimates() {}
  }

  /** Each pair's relation, such as mutualism. */
  public static final class Relations {
    public static final Schema<Relations> TABLE = new Schema<>("relations");
    public static final Field.Text<Relations> SPECIES = TABLE.text("species");
    public static final Field.Text<Relations> OTHER = TABLE.text("other");
    public static final Field.Text<Relations> RELATION = TABLE.text("relation");
    public static final Field.Whole<Relations> SIGN = TABLE.whole("sign");
    public static final Field.Whole<Relations> REVERSE_SIGN = TABLE.whole("reverse_sign");
    public static final Field.Whole<Relations> NET_SIGN = TABLE.whole("net_sign");
    public static final Field.Text<Relations> BASIS = TABLE.text("basis");

    private Relations() {}
  }

  /** Each kernel that was tried for each species. */
  public static final class KernelFits {
    public static final Schema<KernelFits> TABLE = new Schema<>("kernels");
    public static final Field.Text<KernelFits> SPECIES = TABLE.text("species");
    public static final Field.Text<KernelFits> KERNEL = TABLE.text("kernel");
    public static final Field.Real<KernelFits> SHAPE = TABLE.number("shape");
    public static final Field.Real<KernelFits> KAPPA = TABLE.number("kappa");
    public static final Field.Real<KernelFits> OMEGA = TABLE.number("omega");
    public static final Field.Real<KernelFits> COMPOSITE_LIKELIHOOD =
        TABLE.number("composite_likelihood");
    public static final Field.Flag<KernelFits> CHOSEN = TABLE.flag("chosen");

    private KernelFits() {}
  }

  /** Each pair's test against the fitted model, and against independence. */
  public static final class PairDeviations {
    public static final Schema<PairDeviations> TABLE = new Schema<>("deviations");
    public static final Field.Text<PairDeviations> SPECIES = TABLE.text("species");
    public static final Field.Text<PairDeviations> OTHER = TABLE.text("other");
    public static final Field.Real<PairDeviations> P_FITTED = TABLE.number("p_fitted");
    public static final Field.Real<PairDeviations> P_INDEPENDENT = TABLE.number("p_independent");

    private PairDeviations() {}
  }

  /** Each step of the lasso path. */
  public static final class CoxSteps {
    public static final Schema<CoxSteps> TABLE = new Schema<>("cox_path");
    public static final Field.Whole<CoxSteps> STEP = TABLE.whole("step");
    public static final Field.Real<CoxSteps> LAMBDA = TABLE.number("lambda");
    public static final Field.Whole<CoxSteps> NONZERO = TABLE.whole("nonzero");
    public static final Field.Real<CoxSteps> COMPOSITE_LIKELIHOOD =
        TABLE.number("composite_likelihood");
    public static final Field.Real<CoxSteps> BIC = TABLE.number("bic");
    public static final Field.Flag<CoxSteps> CHOSEN = TABLE.flag("chosen");

    private CoxSteps() {}
  }
}
