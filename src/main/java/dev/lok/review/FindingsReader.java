package dev.lok.review;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.markdown.Fences;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Extracts the findings from every JSON document in an answer.
///
/// Anything that looks like a finding is either collected or reported as a problem. A finding that
/// was silently skipped would let `--fail-on` pass.
public final class FindingsReader {
  /// The findings in an answer.
  ///
  /// @param findings each finding as the model wrote it
  /// @param problems the reasons why the list may be incomplete
  public record Result(List<Json> findings, List<String> problems) {
    public Json toJson() {
      return Json.object().with("findings", new Json.Arr(findings));
    }

    /// Adds the findings of an earlier answer whose lines this answer no longer quotes.
    public Result after(Result earlier) {
      List<String> quotes = findings.stream().map(Result::quoteOf).toList();
      return new Result(
          Stream.concat(
                  findings.stream(),
                  earlier.findings.stream()
                      .filter(each -> !quoteOf(each).isEmpty() && !quotes.contains(quoteOf(each))))
              .toList(),
          problems);
    }

    private static String quoteOf(Json finding) {
      return Quote.squeezed(new ReportedFinding(finding).quote());
    }
  }

  /// Matches a key of a finding or of the list, in valid or malformed JSON.
  private static final Pattern KEY =
      Pattern.compile(
          "(?i)(?:[\"'“‘]|[{,]\\s{0,40})(findings|severity|priority|quote|title|file)\\\\?[\"'”’]?\\s*+:");

  /// Matches the literal `{"findings": [...]}`, which only illustrates the answer's format.
  private static final Pattern SKETCH =
      Pattern.compile("\"findings\"\\s*+:\\s*+\\[\\s*+(\\.\\.\\.|…)\\s*+]");

  /// Matches `Severity: high` in YAML or Markdown, or a label before a location: `**Critical:**
  /// a.py:3`.
  private static final Pattern RATING =
      Pattern.compile(
          "(?i)\\b(?:severity|priority)\\**+:[ *`]*+(\\w++)"
              + "|\\b(\\w++)(?=(?:\\*\\*|[:\\]])[ *:`-]*+[\\w/.-]{1,200}\\.\\w++:\\d)");

  private final Set<Json> findings = new LinkedHashSet<>();
  private final List<String> problems = new ArrayList<>();
  private boolean isReview;

  private FindingsReader() {}

  public static Result read(String answer) {
    var reader = new FindingsReader();
    JsonFinder.Parts parts = JsonFinder.separate(answer);
    parts.values().forEach(value -> reader.collect(value, Json.object(), false));
    String rest = SKETCH.matcher(parts.rest()).replaceAll("");
    Matcher key = KEY.matcher(rest);
    Optional<String> nesting = JsonFinder.nestingProblem(parts.rest());
    if (nesting.isPresent()) {
      reader.problems.addFirst(nesting.get());
    } else if (key.find()) {
      reader.problems.addFirst(
          "this JSON is malformed, is cut off or repeats a key: "
              + MessageText.glimpse(rest.substring(key.start()), 80));
    } else if (!reader.isReview && !endsInEmptyList(answer)) {
      reader.problems.add("there is no JSON object with a list of `findings` in it");
    } else if (reader.findings.isEmpty()) {
      reader.noteFindingInProse(rest);
    }
    return new Result(List.copyOf(reader.findings), List.copyOf(reader.problems));
  }

  /// Reports a finding that appears only in the prose. An empty list does not then mean "no
  /// findings".
  private void noteFindingInProse(String prose) {
    RATING
        .matcher(prose)
        .results()
        .filter(found -> Severity.read(found.group(found.group(1) == null ? 2 : 1)).isPresent())
        .findFirst()
        .map(found -> MessageText.glimpse(prose.substring(found.start()), 80))
        .ifPresent(words -> problems.add("this finding is not in the JSON: " + words));
  }

  /// Whether the last line is `[]`. An empty list elsewhere, as in "it crashes on []", is not a
  /// verdict.
  private static boolean endsInEmptyList(String answer) {
    return answer
        .lines()
        .filter(line -> !line.isBlank() && !Fences.isMarker(line))
        .reduce((_, last) -> last)
        .filter(line -> Quote.squeezed(line).equals("[]"))
        .isPresent();
  }

  /// Collects findings, and returns whether the value is or contains findings or a list of them.
  ///
  /// @param shared the file and severity of the enclosing group
  /// @param isListed whether the value is in a place where only findings belong
  private boolean collect(Json value, Json.Obj shared, boolean isListed) {
    if (value instanceof Json.Obj object) {
      return collectObject(object, shared, isListed);
    }
    boolean holdsAny = false;
    for (Json item : value.items()) {
      holdsAny |= collect(item, shared, isListed);
    }
    if (isListed && !(value instanceof Json.Arr) && !value.isNull()) {
      problems.add("a finding must be a JSON object: " + MessageText.glimpse(value.display(), 80));
    }
    return holdsAny;
  }

  private boolean collectObject(Json.Obj object, Json.Obj shared, boolean isListed) {
    var own = new ReportedFinding(object);
    Json.Obj known = shared;
    known = own.file().isEmpty() ? known : known.with("file", own.file());
    known = own.severity().isEmpty() ? known : known.with("severity", own.severity());
    boolean isComplete = own.hasWords() && !own.quote().isEmpty();
    boolean isGroup = false;
    for (Map.Entry<String, Json> field : object.fields().entrySet()) {
      String key = field.getKey();
      boolean isOwnPart =
          own.hasWords()
              && (Synonyms.isLocation(key)
                  || Synonyms.ofField("fix").contains(Synonyms.normalized(key)));
      if (!isOwnPart) {
        isGroup |= collectField(key, field.getValue(), known);
      }
    }
    if (isGroup && !isComplete) {
      return true;
    }
    Json.Obj finding = object.withAll(known);
    boolean standsAlone = new ReportedFinding(finding).isUnmistakable();
    boolean isLikeFinding =
        own.hasWords() && (!known.fields().isEmpty() || !object.get("quote").isNull());
    if (!isListed && !standsAlone && !isLikeFinding) {
      return isGroup;
    }
    if (own.hasWords()) {
      findings.add(finding);
      isReview |= isListed || standsAlone;
    } else {
      problems.add("this finding has no `title`: " + MessageText.glimpse(object.display(), 80));
    }
    return true;
  }

  /// Collects from one field. Models may group their findings under a severity, a file or a topic.
  private boolean collectField(String key, Json value, Json.Obj known) {
    boolean isList = Synonyms.isList(key) && value instanceof Json.Arr;
    isReview |= isList;
    if (value instanceof Json.Str(String text)
        && Synonyms.isList(key)
        && KEY.matcher(text).find()) {
      problems.add("`" + key + "` must be a list, and not a string");
    }
    Json.Obj shared = Severity.read(key).isPresent() ? known.with("severity", key) : known;
    return collect(value, shared, isList) || isList;
  }
}
