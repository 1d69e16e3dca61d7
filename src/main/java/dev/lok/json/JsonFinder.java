package dev.lok.json;

import dev.lok.markdown.Fences;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Finds JSON objects and arrays in prose, in linear time.
///
/// Each bracket is tried as the start of a value. When an attempt fails, the brackets that it left
/// open would fail at the same place, so they are ruled out. Only brackets that it saw inside a
/// string remain, so no character is read more than twice.
public final class JsonFinder {
  /// A value, and its source text.
  public record Found(Json value, String text) {}

  /// A text split into its JSON values and the rest.
  ///
  /// @param rest everything that is not part of a value: prose, and JSON that could not be parsed
  public record Parts(List<Json> values, String rest) {}

  private record Stretch(int start, int end, boolean fenced) {
    /// A value in a code fence beats a bare one. Otherwise the longer one wins.
    boolean beats(Stretch other) {
      return fenced == other.fenced ? end - start >= other.end - other.start : fenced;
    }
  }

  private enum Expect {
    VALUE,
    VALUE_OR_END,
    NAME,
    NAME_OR_END,
    COLON,
    COMMA_OR_END
  }

  private static final Pattern SCALAR =
      Pattern.compile("true|false|null|-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][+-]?\\d++)?");

  private final String text;
  private final boolean allowsTrailingCommas;
  private final Matcher scalar;
  private final BitSet struckOff = new BitSet();

  /// The ranges that clearly began as JSON, up to where parsing failed.
  private final List<Stretch> broken = new ArrayList<>();

  private JsonFinder(String text) {
    this(text, false);
  }

  private JsonFinder(String text, boolean allowsTrailingCommas) {
    this.text = text;
    this.allowsTrailingCommas = allowsTrailingCommas;
    this.scalar = SCALAR.matcher(text);
  }

  /// Returns the object or array that is most likely the answer.
  public static Optional<Found> any(String text) {
    return candidates(text, "{[").findFirst();
  }

  public static Optional<Found> object(String text) {
    return candidates(text, "{").findFirst();
  }

  public static Optional<Found> array(String text) {
    return candidates(text, "[").findFirst();
  }

  /// Returns every object and array, in order.
  public static List<Found> all(String text) {
    var finder = new JsonFinder(text);
    return finder.stretches().stream().flatMap(finder::parsed).toList();
  }

  /// Splits a text for a caller that must account for all of it. The values may have trailing
  /// commas.
  public static Parts separate(String text) {
    var values = new ArrayList<Json>();
    var rest = new StringBuilder();
    int taken = 0;
    for (Stretch stretch : new JsonFinder(text, true).stretches()) {
      Optional<Json> value = JsonText.parseLeniently(text.substring(stretch.start, stretch.end));
      if (value.isPresent()) {
        values.add(value.get());
        rest.append(text, taken, stretch.start).append(' ');
        taken = stretch.end;
      }
    }
    return new Parts(values, rest.append(text, taken, text.length()).toString());
  }

  /// Returns every value that starts a line, which separates a program's JSON output from its
  /// banners.
  public static List<Json> documents(String text) {
    var finder = new JsonFinder(text);
    return finder.stretches().stream()
        .filter(stretch -> stretch.start == 0 || text.charAt(stretch.start - 1) == '\n')
        .flatMap(finder::parsed)
        .map(Found::value)
        .toList();
  }

  /// Returns the most likely answer among the values that start with one of `openers`, followed by
  /// the later values.
  public static Stream<Found> candidates(String text, String openers) {
    var finder = new JsonFinder(text);
    List<Stretch> all =
        finder.stretches().stream()
            .filter(stretch -> openers.indexOf(text.charAt(stretch.start)) >= 0)
            .toList();
    return all.stream()
        .reduce((best, next) -> next.beats(best) ? next : best)
        .filter(best -> !finder.isOutdone(best) && !finder.isTooDeep(best))
        .stream()
        .flatMap(best -> all.subList(all.indexOf(best), all.size()).stream())
        .flatMap(finder::parsed);
  }

  /// Returns an error message if the text has JSON that is rejected only for its depth.
  public static Optional<String> nestingProblem(String text) {
    var finder = new JsonFinder(text, true);
    return finder.stretches().stream().anyMatch(finder::isTooDeep)
        ? Optional.of("the JSON is nested more than " + JsonText.MOST_NESTING + " deep")
        : Optional.empty();
  }

  private boolean isTooDeep(Stretch value) {
    int depth = 0;
    for (int at = value.start; at < value.end && depth <= JsonText.MOST_NESTING; at++) {
      switch (text.charAt(at)) {
        case '{', '[' -> depth++;
        case '}', ']' -> depth--;
        case '"' -> at = endOfString(at) - 1;
        default -> {}
      }
    }
    return depth > JsonText.MOST_NESTING;
  }

  private Stream<Found> parsed(Stretch stretch) {
    String written = text.substring(stretch.start, stretch.end);
    return JsonText.parse(written).map(value -> new Found(value, written)).stream();
  }

  /// Whether broken JSON was the real answer, so that a `[1]` in the prose must not replace it. An
  /// object after a broken one is accepted, because the first was a sketch of the format.
  private boolean isOutdone(Stretch value) {
    boolean hasFields = text.indexOf(':', value.start, value.end) >= 0;
    return broken.stream()
        .anyMatch(rival -> rival.beats(value) && (rival.start > value.start || !hasFields));
  }

  private List<Stretch> stretches() {
    var found = new ArrayList<Stretch>();
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if ((c == '{' || c == '[') && !struckOff.get(at)) {
        int end = endOfValue(at);
        if (end > 0) {
          found.add(new Stretch(at, end, followsFence(at)));
          at = end - 1;
        }
      }
    }
    return found;
  }

  /// Returns the end of the value that starts at `start`, or -1 if it is not JSON.
  private int endOfValue(int start) {
    var open = new ArrayDeque<Integer>();
    var closed = new ArrayList<Integer>();
    boolean meantAsJson = false;
    Expect expect = Expect.VALUE;
    int at = start;
    while (at >= 0 && at < text.length()) {
      char c = text.charAt(at);
      boolean wantsValue = expect == Expect.VALUE || expect == Expect.VALUE_OR_END;
      boolean wantsName = expect == Expect.NAME || expect == Expect.NAME_OR_END;
      boolean inObject = !open.isEmpty() && text.charAt(open.getFirst()) == '{';
      if (c == ' ' || c == '\n' || c == '\r' || c == '\t') {
        at++;
      } else if (wantsValue && (c == '{' || c == '[')) {
        open.push(at++);
        expect = c == '{' ? Expect.NAME_OR_END : Expect.VALUE_OR_END;
      } else if (c == (inObject ? '}' : ']') && mayEnd(expect, at)) {
        closed.add(open.pop());
        if (open.isEmpty()) {
          return at + 1;
        }
        at++;
        expect = Expect.COMMA_OR_END;
      } else if (c == '"' && (wantsValue || wantsName)) {
        at = endOfString(at);
        expect = wantsName ? Expect.COLON : Expect.COMMA_OR_END;
      } else if (c == ':' && expect == Expect.COLON) {
        at++;
        meantAsJson = true;
        expect = Expect.VALUE;
      } else if (c == ',' && expect == Expect.COMMA_OR_END) {
        at++;
        expect = inObject ? Expect.NAME : Expect.VALUE;
      } else if (wantsValue && scalar.region(at, text.length()).lookingAt()) {
        at = scalar.end();
        expect = Expect.COMMA_OR_END;
      } else {
        break;
      }
    }
    open.forEach(struckOff::set);
    if (meantAsJson) {
      // A fragment of a broken or truncated document must not be taken for the whole.
      closed.forEach(struckOff::set);
      broken.add(new Stretch(start, at < 0 ? text.length() : at, followsFence(start)));
    }
    return -1;
  }

  private boolean mayEnd(Expect expect, int at) {
    if (allowsTrailingCommas && text.charAt(endOfWordsBefore(at) - 1) == ',') {
      return true;
    }
    return expect == Expect.COMMA_OR_END
        || expect == Expect.NAME_OR_END
        || expect == Expect.VALUE_OR_END;
  }

  private int endOfString(int quote) {
    for (int at = quote + 1; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '"') {
        return at + 1;
      }
      if (c == '\\') {
        at++;
      }
    }
    return -1;
  }

  /// Whether a code fence precedes the value. Models sometimes open one in the middle of a line.
  private boolean followsFence(int start) {
    int end = endOfWordsBefore(start);
    int at = end;
    while (at > 0 && Character.isLetterOrDigit(text.charAt(at - 1))) {
      at--;
    }
    int language = at;
    while (at > 0 && "`~".indexOf(text.charAt(at - 1)) >= 0) {
      at--;
    }
    return at < language
        && Fences.marker(text.substring(at, end))
            .filter(fence -> fence.info().matches("(?i)(json\\w*)?"))
            .isPresent();
  }

  /// Returns the start of the white space before `start`.
  private int endOfWordsBefore(int start) {
    int at = start;
    while (at > 0 && Character.isWhitespace(text.charAt(at - 1))) {
      at--;
    }
    return at;
  }
}
