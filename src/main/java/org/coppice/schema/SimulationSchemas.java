package org.coppice.schema;

/** The tables of simulations, and of studies with a known truth. */
public final class SimulationSchemas {
  private SimulationSchemas() {}

  /** Each simulated tree. It has a mark and a plot only if the model has them. */
  public static final class SimulatedPoints {
    public static final Schema<SimulatedPoints> TABLE = new Schema<>("points");
    public static final Field.Whole<SimulatedPoints> REPLICATE = TABLE.whole("replicate");
    public static final Field.Real<SimulatedPoints> X = TABLE.exact("x");
    public static final Field.Real<SimulatedPoints> Y = TABLE.exact("y");
    public static final Field.Text<SimulatedPoints> SPECIES = TABLE.text("species");
    public static final Field.Real<SimulatedPoints> MARK = TABLE.exact("mark");
    public static final Field.Text<SimulatedPoints> PLOT = TABLE.text("plot");

    private SimulatedPoints() {}
  }

  /** Each species' trees in each replicate. */
  public static final class SimulatedCounts {
    public static final Schema<SimulatedCounts> TABLE = new Schema<>("counts");
    public static final Field.Whole<SimulatedCounts> REPLICATE = TABLE.whole("replicate");
    public static final Field.Text<SimulatedCounts> SPECIES = TABLE.text("species");
    public static final Field.Whole<SimulatedCounts> COUNT = TABLE.whole("count");

    private SimulatedCounts() {}
  }

  /** The course of each Markov chain. */
  public static final class ChainTraces {
    public static final Schema<ChainTraces> TABLE = new Schema<>("traces");
    public static final Field.Whole<ChainTraces> REPLICATE = TABLE.whole("replicate");
    public static final Field.Text<ChainTraces> PLOT = TABLE.text("plot");
    public static final Field.Text<ChainTraces> CHAIN = TABLE.text("chain");
    public static final Field.Whole<ChainTraces> STEP = TABLE.whole("step");
    public static final Field.Whole<ChainTraces> COUNT = TABLE.whole("count");
    public static final Field.Real<ChainTraces> LOG_DENSITY = TABLE.number("log_density");
    public static final Field.Flag<ChainTraces> STATIONARY = TABLE.flag("stationary");

    private ChainTraces() {}
  }

  /** Each coefficient's estimates against its true value. */
  public static final class Recoveries {
    public static final Schema<Recoveries> TABLE = new Schema<>("study");
    public static final Field.Text<Recoveries> TERM = TABLE.text("term");
    public static final Field.Text<Recoveries> SPECIES = TABLE.text("species");
    public static final Field.Text<Recoveries> OTHER = TABLE.text("other");
    public static final Field.Real<Recoveries> TRUTH = TABLE.number("truth");
    public static final Field.Real<Recoveries> MEAN = TABLE.number("mean");
    public static final Field.Real<Recoveries> MEDIAN = TABLE.number("median");
    public static final Field.Real<Recoveries> RMSE = TABLE.number("rmse");
    public static final Field.Real<Recoveries> COVERAGE = TABLE.number("coverage");
    public static final Field.Real<Recoveries> SD = TABLE.number("sd");
    public static final Field.Whole<Recoveries> REPLICATES = TABLE.whole("replicates");
    public static final Field.Whole<Recoveries> INTERVALS = TABLE.whole("intervals");
    public static final Field.Real<Recoveries> ROBUST_MEAN = TABLE.number("robust_mean");
    public static final Field.Real<Recoveries> ROBUST_RMSE = TABLE.number("robust_rmse");
    public static final Field.Real<Recoveries> ROBUST_COVERAGE = TABLE.number("robust_coverage");
    public static final Field.Real<Recoveries> ROBUST_SD = TABLE.number("robust_sd");
    public static final Field.Whole<Recoveries> ROBUST_INTERVALS = TABLE.whole("robust_intervals");

    private Recoveries() {}
  }

  /** The true and false finds of each rule. */
  public static final class DetectionRates {
    public static final Schema<DetectionRates> TABLE = new Schema<>("detection");
    public static final Field.Text<DetectionRates> RULE = TABLE.text("rule");
    public static final Field.Text<DetectionRates> SCOPE = TABLE.text("scope");
    public static final Field.Real<DetectionRates> TP = TABLE.number("tp");
    public static final Field.Real<DetectionRates> FP = TABLE.number("fp");
    public static final Field.Real<DetectionRates> FDR = TABLE.number("fdr");
    public static final Field.Whole<DetectionRates> REPLICATES = TABLE.whole("replicates");
    public static final Field.Real<DetectionRates> TP_SD = TABLE.number("tp_sd");
    public static final Field.Real<DetectionRates> FP_SD = TABLE.number("fp_sd");
    public static final Field.Real<DetectionRates> FDR_SD = TABLE.number("fdr_sd");
    public static final Field.Real<DetectionRates> UNTESTED = TABLE.number("untested");

    private DetectionRates() {}
  }

  /** How often each rule found each pair. */
  public static final class DetectedPairs {
    public static final Schema<DetectedPairs> TABLE = new Schema<>("detection_pairs");
    public static final Field.Text<DetectedPairs> RULE = TABLE.text("rule");
    public static final Field.Text<DetectedPairs> SPECIES = TABLE.text("species");
    public static final Field.Text<DetectedPairs> OTHER = TABLE.text("other");
    public static final Field.Flag<DetectedPairs> TRUTH = TABLE.flag("truth");
    public static final Field.Real<DetectedPairs> RATE = TABLE.number("rate");
    public static final Field.Real<DetectedPairs> SIGMA = TABLE.number("sigma");

    private DetectedPairs() {}
  }
}
