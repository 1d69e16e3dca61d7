package dev.lok.consensus;

import dev.lok.json.Json;
import dev.lok.json.JsonSchema;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/// The answers that one judge is asked to score: all except its own.
public record Ballot(String judge, AnonymousAnswers anonymous) {
  private static final int BEST = 10;

  public static List<Ballot> forEach(List<NamedAnswer> namedAnswers, Random random) {
    return namedAnswers.stream()
        .map(
            own ->
                new Ballot(
                    own.backend(),
                    AnonymousAnswers.shuffled(
                        namedAnswers.stream().filter(other -> !other.equals(own)).toList(),
                        random)))
        .toList();
  }

  /// Ranks the answers by mean score. Returns empty if some answer got no score.
  ///
  /// @param replies the reply of each judge that answered, which fits that ballot's [#schema]
  public static Optional<Tally> count(List<NamedAnswer> namedAnswers, Map<Ballot, Json> replies) {
    var entries = new ArrayList<Tally.Entry>();
    for (NamedAnswer namedAnswer : namedAnswers) {
      var scores = new ArrayList<BigDecimal>();
      replies.forEach(
          (ballot, reply) -> {
            BigDecimal score =
                reply
                    .get("scores")
                    .get(ballot.anonymous.namedAnswers().indexOf(namedAnswer))
                    .decimal();
            if (score != null) {
              scores.add(score);
            }
          });
      if (scores.isEmpty()) {
        return Optional.empty();
      }
      BigDecimal sum = scores.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
      BigDecimal mean = sum.divide(BigDecimal.valueOf(scores.size()), 2, RoundingMode.HALF_UP);
      entries.add(new Tally.Entry(namedAnswer.text(), List.of(namedAnswer.backend()), mean));
    }
    return Optional.of(new Tally(entries));
  }

  public String prompt(String question) {
    return anonymous.prompt("judge", question);
  }

  public JsonSchema schema() {
    int answers = anonymous.namedAnswers().size();
    Json score = Json.object().with("type", "number").with("minimum", 0).with("maximum", BEST);
    Json scores =
        Json.object()
            .with("type", "array")
            .with("items", score)
            .with("minItems", answers)
            .with("maxItems", answers);
    return JsonSchema.of(
        Json.object()
            .with("type", "object")
            .with("required", Json.strings(List.of("scores")))
            .with("properties", Json.object().with("scores", scores)));
  }
}
