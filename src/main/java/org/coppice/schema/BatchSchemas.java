package org.coppice.schema;

/** The tables of a batch. */
public final class BatchSchemas {
  private BatchSchemas() {}

  /** How each run ended. */
  public static final class BatchRuns {
    public static final Schema<BatchRuns> TABLE = new Schema<>("batch");
    public static final Field.Text<BatchRuns> RUN = TABLE.text("run");
    public static final Field.Text<BatchRuns> STATUS = TABLE.text("status");
    public static final Field.Text<BatchRuns> NAME = TABLE.text("name");
    public static final Field.Text<BatchRuns> VARIANT = TABLE.text("variant");
    public static final Field.Text<BatchRuns> COMMAND = TABLE.text("command");
    public static final Field.Text<BatchRuns> INPUT = TABLE.text("input");
    public static final Field.Real<BatchRuns> SECONDS = TABLE.number("seconds");
    public static final Field.Text<BatchRuns> MESSAGE = TABLE.text("message");

    private BatchRuns() {}
  }

  /** The interaction coefficients of all the fits. */
  public static final class ComparedPairs {
    public static final Schema<ComparedPairs> TABLE = new Schema<>("pairs");
    public static final Field.Text<ComparedPairs> SPECIES = TABLE.text("species");
    public static final Field.Text<ComparedPairs> OTHER = TABLE.text("other");
    public static final Field.Text<ComparedPairs> TERM = TABLE.text("term");
    public static final Field.Text<ComparedPairs> RUN = TABLE.text("run");
    public static final Field.Text<ComparedPairs> GROUP = TABLE.text("group");
    public static final Field.Real<ComparedPairs> ESTIMATE = TABLE.number("estimate");
    public static final Field.Real<ComparedPairs> SE = TABLE.number("se");
    public static final Field.Real<ComparedPairs> LOWER = TABLE.number("lower");
    public static final Field.Real<ComparedPairs> UPPER = TABLE.number("upper");
    public static final Field.Flag<ComparedPairs> SELECTED = TABLE.flag("selected");
    public static final Field.Whole<ComparedPairs> SIGN = TABLE.whole("sign");
    public static final Field.Real<ComparedPairs> P = TABLE.number("p");
    public static final Field.Real<ComparedPairs> Q = TABLE.number("q");
    public static final Field.Text<ComparedPairs> CALL = TABLE.text("call");
    public static final Field.Text<ComparedPairs> DIRECTION = TABLE.text("direction");
    public static final Field.Real<ComparedPairs> REFIT = TABLE.number("refit");
    public static final Field.Real<ComparedPairs> ROBUST = TABLE.number("robust");
    public static final Field.Real<ComparedPairs> ROBUST_SE = TABLE.number("robust_se");
    public static final Field.Real<ComparedPairs> ROBUST_LOWER = TABLE.number("robust_lower");
    public static final Field.Real<ComparedPairs> ROBUST_UPPER = TABLE.number("robust_upper");

    private ComparedPairs() {}
  }
}
