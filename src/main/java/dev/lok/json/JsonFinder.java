package dev.lok.json;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Finds the JSON objects and arrays that stand in prose, in time linear in the length of the text.
///
/// Each bracket is tried as the start of a value. When a try fails, the brackets that it had open
/// would fail at the same place, so they are struck off. That leaves only brackets which the try
/// saw inside a string, so no character is read more than twice.
public final class JsonFinder {
  /// A value, and the text in which it was written.
  public record Found(Json value, String text) {}

  private record Stretch(int start, int end, boolean fenced) {}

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
  private final Matcher scalar;
  private final BitSet struckOff = new BitSet();

  private JsonFinder(String text) {
    this.text = text;
    this.scalar = SCALAR.matcher(text);
  }

  /// The object or array that is most likely the answer.
  public static Optional<Found> any(String text) {
    return best(text, "{[");
  }

  public static Optional<Found> object(String text) {
    return best(text, "{");
  }

  public static Optional<Found> array(String text) {
    return best(text, "[");
  }

  /// Every value that starts a line, in order: what a program printed among its banners.
  public static List<Json> documents(String text) {
    return new JsonFinder(text)
        .stretches().stream()
            .filter(stretch -> stretch.start == 0 || text.charAt(stretch.start - 1) == '\n')
            .flatMap(stretch -> JsonText.parse(text.substring(stretch.start, stretch.end)).stream())
            .toList();
  }

  /// A fenced value wins over a bare one, then the longer, then the later.
  private static Optional<Found> best(String text, String openers) {
    Stretch best = null;
    for (Stretch next : new JsonFinder(text).stretches()) {
      if (openers.indexOf(text.charAt(next.start)) >= 0
          && (best == null
              || (next.fenced == best.fenced
                  ? next.end - next.start >= best.end - best.start
                  : next.fenced))) {
        best = next;
      }
    }
    if (best == null) {
      return Optional.empty();
    }
    String written = text.substring(best.start, best.end);
    return JsonText.parse(written).map(value -> new Found(value, written));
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

  /// Where the value that opens at `start` ends, or -1 if it is not JSON.
  private int endOfValue(int start) {
    var open = new ArrayDeque<Integer>();
    var closed = new ArrayList<Integer>();
    boolean meantAsJson = false;
    Expect expect = Expect.VALUE;
    for (int at = start; at >= 0 && at < text.length(); ) {
      char c = text.charAt(at);
      boolean wantsValue = expect == Expect.VALUE || expect == Expect.VALUE_OR_END;
      boolean wantsName = expect == Expect.NAME || expect == Expect.NAME_OR_END;
      boolean inObject = !open.isEmpty() && text.charAt(open.getFirst()) == '{';
      if (c == ' ' || c == '\n' || c == '\r' || c == '\t') {
        at++;
      } else if (wantsValue && (c == '{' || c == '[')) {
        open.push(at++);
        expect = c == '{' ? Expect.NAME_OR_END : Expect.VALUE_OR_END;
      } else if (c == (inObject ? '}' : ']') && mayEnd(expect)) {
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
      // A part of a broken or cut-off document must not pass for the whole.
      closed.forEach(struckOff::set);
    }
    return -1;
  }

  private static boolean mayEnd(Expect expect) {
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

  private boolean followsFence(int start) {
    int at = start;
    while (at > 0 && Character.isWhitespace(text.charAt(at - 1))) {
      at--;
    }
    return text.startsWith("```", at - 3) || text.regionMatches(true, at - 7, "```json", 0, 7);
  }
}
