package org.coppice.report.figure;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.coppice.base.Numbers;
import org.jspecify.annotations.Nullable;

/** Descriptions as compact JSON that is safe inside a script element. */
public final class FigureJson {
  /** Numbers, and how each finite one is written. The others become null. */
  record Rounded(double[] values, DoubleFunction<String> text) {
    static Rounded toDigits(double[] values, int digits) {
      return new Rounded(
          values,
          value ->
              Math.abs(value) < 1e-9
                  ? Numbers.significant(value, digits)
                  : Markup.decimals(value, Markup.places(value, digits)));
    }
  }

  private FigureJson() {}

  public static String of(Object description) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
      write(description, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().replace("<", "\\u003c");
  }

  private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
    if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      // Sorted, because Map.of has another order in each JVM, and a rerun must give the same bytes.
      for (Map.Entry<?, ?> entry : new TreeMap<Object, Object>(map).entrySet()) {
        out.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof Rounded numbers) {
      StringJoiner array = new StringJoiner(",", "[", "]");
      for (double number : numbers.values()) {
        array.add(
            number == 0 ? "0" : Double.isFinite(number) ? numbers.text().apply(number) : "null");
      }
      out.writeRawValue(array.toString());
    } else if (value instanceof int[] numbers) {
      out.writeArray(numbers, 0, numbers.length);
    } else if (value instanceof Double number) {
      out.writeRawValue(Double.isFinite(number) ? Numbers.significant(number, 12) : "null");
    } else {
      out.writeObject(value);
    }
  }
}
