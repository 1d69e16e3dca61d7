package dev.lok.toml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.files.Resources;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlKeyValue;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import org.tomlj.TomlValue;

/// Converts between TOML text and [Node]s.
public final class TomlText {
  private static final int MOST_NESTING = 100;

  private final SourceFile file;

  // Positions are looked up in file order. Continuing from the last one avoids quadratic time on a
  // long line.
  private int lastLine = 1;
  private int lastColumn = 1;
  private int lastOffset;

  private TomlText(SourceFile file) {
    this.file = file;
  }

  /// Throws a `DiagnosticException` with the syntax errors.
  public static Node.Table parse(SourceFile file) {
    TomlParseResult result =
        Toml.parse(file.text(), TomlParseOptions.sourceless().withMaxNestingDepth(MOST_NESTING));
    var text = new TomlText(file);
    var problems = new Diagnostics();
    result.errors().stream().limit(10).map(text::diagnose).forEach(problems::add);
    problems.refuseIfErrors();
    return text.table(result, new Span(file, 0, 1));
  }

  /// Parses a TOML file among lok's own resources.
  public static Node.Table resource(String name) {
    return parse(new SourceFile("built-in " + name, Resources.text(name)));
  }

  /// Reads the values of a TOML resource. The build stores a JSON copy beside it, which is faster
  /// to read.
  public static Json data(String name) {
    return Resources.generated(name + ".json")
        .flatMap(JsonText::parse)
        .orElseGet(() -> resource(name).toJson());
  }

  public static String quote(String text) {
    return "\"" + Toml.tomlEscape(text) + "\"";
  }

  /// Like [#quote], but does not escape letters and digits outside ASCII.
  public static String quoteLegibly(String text) {
    if (text.getBytes(UTF_8).length == text.length()) {
      return quote(text);
    }
    return text.codePoints()
        .mapToObj(Character::toString)
        .map(
            each ->
                each.charAt(0) > 127 && each.matches("[\\p{L}\\p{M}\\p{N}]")
                    ? each
                    : Toml.tomlEscape(each).toString())
        .collect(joining("", "\"", "\""));
  }

  /// Quotes text for people to read and edit. Text of several lines gets triple quotes.
  public static String block(String text) {
    boolean isPlain =
        text.contains("\n")
            && !text.contains("'''")
            && !text.endsWith("'")
            && text.chars().noneMatch(c -> Character.isISOControl(c) && c != '\n' && c != '\t');
    return isPlain
        ? "'''\n" + text + "'''"
        : text.matches("[^\\p{Cc}\"\\\\]*") ? "\"" + text + "\"" : quote(text);
  }

  /// Writes a dotted key, with quotes where they are needed.
  public static String key(List<String> path) {
    return path.stream()
        .map(part -> part.matches("[\\w-]+") ? part : quote(part))
        .collect(joining("."));
  }

  /// Writes a value as TOML on one line.
  public static String value(Json value) {
    return switch (value) {
      case Json.Str(String text) -> quote(text);
      case Json.Arr(List<Json> items) ->
          items.stream().map(TomlText::value).collect(joining(", ", "[", "]"));
      case Json.Obj(Map<String, Json> fields) ->
          fields.entrySet().stream()
              .map(field -> key(List.of(field.getKey())) + " = " + value(field.getValue()))
              .collect(joining(", ", "{", "}"));
      default -> value.display();
    };
  }

  private Diagnostic diagnose(TomlParseError error) {
    String message = String.valueOf(error.getMessage());
    Span span = span(error.position(), 1);
    String help;
    if (message.contains("escape sequence")) {
      help =
          "double the backslash, or put the text in '''three single quotes''', where it is plain";
    } else if (message.contains("previously defined")) {
      help = "keep one of the two; each step starts with its own [[steps]] line";
    } else if (message.contains("too deep")) {
      help = "flatten it";
    } else if (span.lineText().matches(".*[“”‘’].*")) {
      help = "TOML takes straight quotes only: \" or '";
    } else if (span.lineText().contains("\r")) {
      help = "the lines end in CR alone; save the file with LF or CRLF";
    } else if (span.lineText().matches("(?s).*[\\h&&[^ \t]].*")) {
      help = "this line has a non-breaking space; type a plain one";
    } else if (span.lineText().strip().startsWith("```")) {
      help = "this is a Markdown fence; remove the line";
    } else if (message.contains("expected a value")) {
      help = "text needs quotes, as in key = \"text\"";
    } else {
      help = "check the quotes and brackets up to here; text of several lines goes in '''";
    }
    return Diagnostic.error("invalid TOML: " + message).at(span).help(help);
  }

  private Node.Table table(TomlTable table, Span span) {
    var entries = new LinkedHashMap<String, Node.Entry>();
    for (String key : table.keySet()) {
      TomlKeyValue entry = requireNonNull(table.entry(List.of(key)));
      entries.put(key, new Node.Entry(key, keySpan(entry.position(), key), node(entry.value())));
    }
    return new Node.Table(entries, span);
  }

  private Span keySpan(@Nullable TomlPosition position, String key) {
    Span start = span(position, key.length());
    // A table's position is that of its header, and a dotted key's that of its first part.
    int limit = Math.min(file.text().length(), start.offset() + 200);
    int named = file.text().indexOf(key, start.offset(), limit);
    return named < 0 ? start : new Span(file, named, key.length());
  }

  private Node node(TomlValue value) {
    TomlPosition position = value.position();
    return switch (value.get()) {
      case String text -> new Node.Text(text, span(position, text.length() + 2));
      case Long number ->
          new Node.Numeral(BigDecimal.valueOf(number), span(position, number.toString().length()));
      case Double number when Double.isFinite(number) ->
          new Node.Numeral(BigDecimal.valueOf(number), span(position, number.toString().length()));
      case Boolean flag -> new Node.Flag(flag, span(position, flag ? 4 : 5));
      case TomlTable table -> table(table, span(position, 1));
      case TomlArray array -> {
        Span span = span(position, 1);
        var items = new ArrayList<Node>();
        for (int i = 0; i < array.size(); i++) {
          items.add(node(array.entry(i).value()));
        }
        yield new Node.Array(List.copyOf(items), span);
      }
      case Object other -> new Node.Text(other.toString(), span(position, 1));
    };
  }

  private Span span(@Nullable TomlPosition position, int length) {
    if (position == null) {
      return new Span(file, lastOffset, length);
    }
    if (position.line() != lastLine || position.column() < lastColumn) {
      lastLine = position.line();
      lastColumn = 1;
      lastOffset = file.startOf(lastLine);
    }
    for (; lastColumn < position.column() && lastOffset < file.text().length(); lastColumn++) {
      lastOffset += Character.charCount(file.text().codePointAt(lastOffset));
    }
    return new Span(file, lastOffset, length);
  }
}
