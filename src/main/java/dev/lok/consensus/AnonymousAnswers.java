package dev.lok.consensus;

import dev.lok.json.Json;
import dev.lok.template.Template;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/// Answers prepared for another model to read: shuffled, and numbered in place of backend names.
public record AnonymousAnswers(List<NamedAnswer> namedAnswers) {
  public static AnonymousAnswers shuffled(List<NamedAnswer> namedAnswers, Random random) {
    var order = new ArrayList<>(namedAnswers);
    Collections.shuffle(order, random);
    return new AnonymousAnswers(List.copyOf(order));
  }

  public String synthesisPrompt(String question) {
    return prompt("synthesis", question);
  }

  String prompt(String name, String question) {
    return Template.fill(
        "consensus/" + name + ".txt",
        Json.object()
            .with("question", question)
            .with("answers", Json.array(namedAnswers, namedAnswer -> Json.of(namedAnswer.text()))));
  }
}
