package dev.lok.json;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.SourceFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/// Reads and edits another program's JSON settings, which may have comments. All other bytes are
/// preserved.
public final class JsonSettings {
  private static final JsonFactory LENIENT =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  /// The offsets at which a member's name starts, and its value starts and ends.
  private record Member(String name, int start, int value, int end) {}

  private JsonSettings() {}

  /// Parses the file. Throws a `DiagnosticException` unless it is a single object.
  public static Json parse(SourceFile file) {
    try (JsonParser parser = LENIENT.createParser(ObjectReadContext.empty(), file.text())) {
      Json whole = parser.nextToken() == JsonToken.START_OBJECT ? JsonText.read(parser) : Json.NULL;
      if (!whole.isNull() && parser.nextToken() == null) {
        return whole;
      }
    } catch (JacksonException | NumberFormatException e) {
      // The error is thrown below.
    }
    throw Diagnostic.error(file.name() + " is not a JSON object, so lok leaves it alone")
        .help("fix it, and try again")
        .failure();
  }

  /// Returns the text with the member `name` of the object `table` set to `value`. A null value
  /// removes the member.
  public static String set(SourceFile file, String table, String name, @Nullable Json value) {
    Json whole = parse(file);
    String text = file.text();
    int top = start(text);
    Optional<Member> parent =
        members(text, top).stream()
            .filter(member -> member.name.equals(table))
            .reduce((_, last) -> last);
    if (parent.isPresent() && !(whole.get(table) instanceof Json.Obj)) {
      throw Diagnostic.error("`" + table + "` in " + file.name() + " is not an object")
          .help("fix it, and try again")
          .failure();
    }
    if (parent.isEmpty()) {
      return value == null
          ? text
          : inserted(text, top, table, Json.object().with(name, value), "  ");
    }
    List<Member> members = members(text, parent.get().value);
    Optional<Member> old = members.stream().filter(member -> member.name.equals(name)).findFirst();
    if (old.isEmpty()) {
      return value == null ? text : inserted(text, parent.get().value, name, value, "    ");
    }
    return value != null
        ? text.substring(0, old.get().value)
            + indented(value, "    ", text)
            + text.substring(old.get().end)
        : removed(text, members, old.get());
  }

  /// Inserts a member at the start of an object, which avoids adding a comma after an existing
  /// member or comment.
  private static String inserted(String text, int brace, String name, Json value, String indent) {
    String newline = newlineOf(text);
    String tail =
        !members(text, brace).isEmpty()
            ? ","
            : text.charAt(brace + 1) == '}' ? newline + indent.substring(2) : "";
    return text.substring(0, brace + 1)
        + newline
        + indent
        + JsonText.compact(Json.of(name))
        + ": "
        + indented(value, indent, text)
        + tail
        + text.substring(brace + 1);
  }

  private static String removed(String text, List<Member> members, Member gone) {
    // Remove the line break before the member too, unless it ends a comment.
    String before =
        text.substring(0, gone.start)
            .replaceFirst("(?<![^\\n]{0,200}//[^\\n]{0,200})\\r?\\n[ \\t]*\\z", "");
    int comma = commaAfter(text, gone);
    if (comma >= 0) {
      String between = text.substring(gone.end, comma);
      return before + (between.isBlank() ? "" : between) + text.substring(comma + 1);
    }
    int index = members.indexOf(gone);
    if (index > 0) {
      int earlier = commaAfter(text, members.get(index - 1));
      before = before.substring(0, earlier) + before.substring(earlier + 1);
    }
    return before + text.substring(gone.end);
  }

  /// Returns the offset of the comma after a member, or -1. Comments may come first, and may
  /// contain commas.
  private static int commaAfter(String text, Member member) {
    Matcher comma = Pattern.compile("(?s)(?:\\s++|//[^\\r\\n]*+|/\\*.*?\\*/)*+,").matcher(text);
    return comma.region(member.end, text.length()).lookingAt() ? comma.end() - 1 : -1;
  }

  private static String indented(Json value, String indent, String text) {
    return JsonText.pretty(value).replace("\n", newlineOf(text) + indent);
  }

  private static String newlineOf(String text) {
    return text.contains("\r\n") ? "\r\n" : "\n";
  }

  private static int start(String text) {
    try (JsonParser parser = LENIENT.createParser(ObjectReadContext.empty(), text.toCharArray())) {
      parser.nextToken();
      return (int) parser.currentTokenLocation().getCharOffset();
    }
  }

  private static List<Member> members(String text, int brace) {
    var members = new ArrayList<Member>();
    try (JsonParser parser =
        LENIENT.createParser(ObjectReadContext.empty(), text.substring(brace).toCharArray())) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
        String name = parser.currentName();
        int start = brace + (int) parser.currentTokenLocation().getCharOffset();
        parser.nextToken();
        int value = brace + (int) parser.currentTokenLocation().getCharOffset();
        parser.skipChildren().finishToken();
        members.add(
            new Member(name, start, value, brace + (int) parser.currentLocation().getCharOffset()));
      }
    }
    return members;
  }
}
