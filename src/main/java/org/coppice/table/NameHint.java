package org.coppice.table;

import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What the name of a column suggests, where it is none of a {@link ColumnRole}'s. Use it to weigh
 * what the column's values show, and never alone.
 */
public enum NameHint {
  /** A separate map, such as {@code Sample Name} or {@code site_id}. */
  PLACE(
      Match.WHOLE,
      "(metadata|unique|tma|study|source)?((site|stand|sample|image|img|slide|roi|fov|core|scene|section|field|well|plot|transect"
          + "|specimen|biopsy|patient|donor|acquisition|file|locality|forest|parcela|parcelle|placette|sitio|样地)"
          + "(id|name|number|no|nr|num|code|label|key|location|tag|号)?){1,3}"),
  /** A name with a word that may stand for a separate map, such as {@code study_area}. */
  NEAR_PLACE(
      Match.WORD, "site|stand|plot|sample|image|slide|area|unit|block|rep|replicate|batch|run"),
  /** A part of one map. */
  QUADRAT(Match.WHOLE, "(quadrat|quad|subplot|subquadrat|样方)(id|name|number|no|号)?"),
  SPECIES(
      Match.WORD,
      "species|spec|taxon|taxa|art|baumart|essence|especie|espèce|espécie|specie|树种|樹種|种名|物种|вид|порода"),
  /** A kind of cell or molecule. */
  TYPE(
      Match.WHOLE,
      "(cell|predicted|final)?(class|classification|classifierlabel|(meta)?clusters?|annotation|lineage|population|leiden|louvain)(id|name|label)?"
          + "|.*(celltype|phenotype).*|label|celllabel|featurename|gene|target"),
  STATUS(Match.WHOLE, ".*status.*|cond|condition|dead|isdead|isalive|fate|状态"),
  /** A quantity or an id, if the column holds numbers. */
  MEASURE(
      Match.WORD,
      "area|volume|height|ht|length|width|perimeter|radius|dbh|diameter|hom|pom|age|size|counts?|total|n|z|mean|min|max|median|sum"
          + "|intensity|score|index|distance|azimuth|angle|slope|elev|elevation|year|month|day|object|label|tag|tree|pixels|px"),
  /** A property of single trees or cells. */
  TRAIT(
      Match.WORD,
      "codes|tsm|date|class|classification|category|type|phenotype|cluster|crown|canopy|health|vigou?r|vitality|damage|decay|sex|stage|form"
          + "|notes?|comments?|remarks?|observer|crew|recorder|method|positive|quality|stem|stemtag|family|genus|nucleus|compartment|parent"),
  POSITION(
      Match.PART,
      "cent(er|re|roid)|loc|pos|coord|koord|global|world|field|map|plot|site|stand|spatial|utm|stage|slide|fov|cell|nucle|tree|stem|pixel"),
  /** Two columns that differ in x and y, and are not where a point is. */
  NO_POSITION(
      Match.PART,
      "size|width|length|radi|diam|dbh|crown|offset|origin|corner|shift|delta|umap|sne|pca|veloc|err|std|sigma|scale|resol|min|max|box|moment|intens|start|end$");

  private enum Match {
    WHOLE,
    WORD,
    PART
  }

  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

  private final Match match;
  private final Pattern pattern;

  NameHint(Match match, String pattern) {
    this.match = match;
    this.pattern = Pattern.compile(pattern);
  }

  public boolean fits(String name) {
    return switch (match) {
      case WHOLE -> pattern.matcher(ColumnRole.key(name)).matches();
      case PART -> pattern.matcher(ColumnRole.key(name)).find();
      case WORD ->
          Arrays.stream(BETWEEN_WORDS.split(name))
              .anyMatch(word -> pattern.matcher(word.toLowerCase(Locale.ROOT)).matches());
    };
  }
}
