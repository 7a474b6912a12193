package org.coppice.schema;

/** The tables that show how well a fit predicts. */
public final class DiagnosisSchemas {
  private DiagnosisSchemas() {}

  /** Each species' AUC, with and without interactions. */
  public static final class AucScores {
    public static final Schema<AucScores> TABLE = new Schema<>("auc");
    public static final Field.Text<AucScores> SPECIES = TABLE.text("species");
    public static final Field.Real<AucScores> AUC = TABLE.number("auc");
    public static final Field.Real<AucScores> AUC_POISSON = TABLE.number("auc_poisson");
    public static final Field.Real<AucScores> AUC_HELD_OUT = TABLE.number("auc_held_out");
    public static final Field.Real<AucScores> AUC_POISSON_HELD_OUT =
        TABLE.number("auc_poisson_held_out");
    public static final Field.Whole<AucScores> TREES = TABLE.whole("trees");
    public static final Field.Text<AucScores> REASON = TABLE.text("reason");

    private AucScores() {}
  }

  /** The centre of each cell of the coarse maps. */
  public static final class MapCells {
    public static final Schema<MapCells> TABLE = new Schema<>("maps");
    public static final Field.Text<MapCells> KIND = TABLE.text("kind");
    public static final Field.Text<MapCells> SPECIES = TABLE.text("species");
    public static final Field.Text<MapCells> PLOT = TABLE.text("plot");
    public static final Field.Real<MapCells> X = TABLE.number("x");
    public static final Field.Real<MapCells> Y = TABLE.number("y");
    public static final Field.Real<MapCells> VALUE = TABLE.number("value");

    private MapCells() {}
  }
}
