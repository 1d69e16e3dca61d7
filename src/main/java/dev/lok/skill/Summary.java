package dev.lok.skill;

import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.skill.compat.Fitness;
import dev.lok.skill.compat.Machine;
import dev.lok.skill.spec.SkillFile;
import java.util.List;

/// What a list says about one skill.
public record Summary(
    Holding holding,
    String description,
    Receipt.State state,
    List<String> agents,
    Fitness fitness) {
  public static Summary of(Holding holding, Library library, Machine machine) {
    return new Summary(
        holding,
        holding.skillFile().map(SkillFile::summary).orElse(""),
        Verifying.stateOf(holding, library),
        library.agentsOf(holding),
        holding.fitness(machine));
  }

  public Json.Obj toJson() {
    return fitness
        .addedTo(holding.toJson())
        .with("description", description)
        .with("state", Words.keyword(state))
        .with("agents", Json.strings(agents));
  }
}
