package org.coppice.connect;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/** The kinds of message between the steps of a run. A message's first byte is its kind's letter. */
enum Part {
  /** Some rows of the census. */
  ROWS('R'),
  /** An earlier run's folder, as a zip file. The client makes it. */
  FOLDER('F'),
  /** Groups to analyse. */
  WORK('W'),
  /** What those gave. */
  ANSWER('A'),
  /** The finished run or its failure, as a zip file. */
  OUTCOME('O');

  private final byte letter;

  Part(char letter) {
    this.letter = (byte) letter;
  }

  byte[] wrap(byte[] content) {
    return ArrayUtils.insert(0, content, letter);
  }

  boolean is(byte[] message) {
    return message[0] == letter;
  }

  /** The contents of the messages of this kind. */
  List<byte[]> among(List<byte[]> messages) {
    return messages.stream().filter(this::is).map(Part::content).toList();
  }

  static byte[] content(byte[] message) {
    return Arrays.copyOfRange(message, 1, message.length);
  }
}
