package dev.lok.consensus;

import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.json.JsonText;
import dev.lok.markdown.Fences;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/// Counts equal answers. Whole answers are compared; keywords are never searched for.
public final class Vote {
  private static final Pattern EMPHASIS =
      Pattern.compile(
          "(?<![\\p{L}\\p{N}*_`])[*_`]++(?=\\S)|(?<=[^\\s*_`])[*_`]++(?![\\p{L}\\p{N}])");
  private static final String END_MARKS = ".!?,;:…。！？ ";

  private Vote() {}

  public static Tally count(
      List<NamedAnswer> namedAnswers, Function<String, BigDecimal> weightOfBackend) {
    var camps = new LinkedHashMap<Json, List<NamedAnswer>>();
    for (NamedAnswer namedAnswer : namedAnswers) {
      camps.computeIfAbsent(meaning(namedAnswer.text()), _ -> new ArrayList<>()).add(namedAnswer);
    }
    return new Tally(
        camps.values().stream()
            .map(
                camp ->
                    new Tally.Entry(
                        camp.getFirst().text(),
                        camp.stream().map(NamedAnswer::backend).toList(),
                        camp.stream()
                            .map(NamedAnswer::backend)
                            .map(weightOfBackend)
                            .reduce(BigDecimal.ZERO, BigDecimal::add)))
            .toList());
  }

  private static Json meaning(String answer) {
    return plain(
        JsonText.parse(answer)
            .filter(
                json ->
                    json instanceof Json.Obj
                        || json instanceof Json.Arr
                        || json instanceof Json.Str)
            .or(
                () ->
                    JsonFinder.any(answer)
                        .filter(found -> isVerdict(found, answer))
                        .map(JsonFinder.Found::value))
            .orElse(Json.of(answer)));
  }

  /// JSON that is only quoted in a sentence is not the verdict, because opposite answers can quote
  /// the same JSON.
  private static boolean isVerdict(JsonFinder.Found found, String answer) {
    String after =
        answer.substring(answer.lastIndexOf(found.text()) + found.text().length()).strip();
    boolean isFenced = Fences.isMarker(after.split("[^`~]", 2)[0]);
    return isFenced || (!found.value().fields().isEmpty() && plain(after).isEmpty());
  }

  private static Json plain(Json json) {
    return switch (json) {
      case Json.Str(String text) -> Json.of(plain(text));
      case Json.Num(BigDecimal number) -> new Json.Num(number.stripTrailingZeros());
      case Json.Arr(List<Json> items) -> Json.array(items, Vote::plain);
      case Json.Obj(Map<String, Json> fields) -> {
        var same = new LinkedHashMap<String, Json>();
        fields.forEach((name, value) -> same.put(name.toLowerCase(Locale.ROOT), plain(value)));
        yield new Json.Obj(same);
      }
      case Json.Null _, Json.Bool _ -> json;
    };
  }

  private static String plain(String text) {
    String words = EMPHASIS.matcher(text).replaceAll("").replaceAll("\\s+", " ").strip();
    int end = words.length();
    while (end > 0 && END_MARKS.indexOf(words.charAt(end - 1)) >= 0) {
      end--;
    }
    return words.substring(0, end).toLowerCase(Locale.ROOT);
  }
}
