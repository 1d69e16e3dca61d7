package dev.lok.skill.content;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.function.UnaryOperator;

/// Converts line endings as git does. Like git, it skips a file that has a NUL byte or a lone CR.
public final class LineEndings {
  private LineEndings() {}

  public static Blob toLf(Blob blob) {
    return convert(blob, text -> text);
  }

  public static boolean areAllThatDiffers(byte[] one, byte[] other) {
    return toLf(new Blob(one, Blob.Mode.FILE)).hasBytesOf(toLf(new Blob(other, Blob.Mode.FILE)));
  }

  static Blob toCrlf(Blob blob) {
    return convert(blob, text -> text.replace("\n", "\r\n"));
  }

  /// Converts a file to the line endings of `model`. An edited file is left unchanged if the model
  /// mixes endings.
  static Blob like(Blob model, Blob blob) {
    Blob plainModel = toLf(model);
    Blob plain = toLf(blob);
    if (plain.hasBytesOf(plainModel)) {
      return new Blob(model.bytes(), blob.mode());
    }
    if (model.hasBytesOf(plainModel)) {
      return plain;
    }
    return model.hasBytesOf(toCrlf(model)) ? toCrlf(blob) : blob;
  }

  private static Blob convert(Blob blob, UnaryOperator<String> fromLf) {
    String text = new String(blob.bytes(), ISO_8859_1);
    String plain = text.replace("\r\n", "\n");
    if (blob.mode() == Blob.Mode.LINK || plain.indexOf('\0') >= 0 || plain.indexOf('\r') >= 0) {
      return blob;
    }
    String converted = fromLf.apply(plain);
    return converted.equals(text) ? blob : new Blob(converted.getBytes(ISO_8859_1), blob.mode());
  }
}
