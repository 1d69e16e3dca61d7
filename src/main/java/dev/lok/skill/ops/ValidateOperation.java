package dev.lok.skill.ops;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.FileLinks;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.spec.SpecValidator;
import dev.lok.skill.store.LockEntry;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;

/// Checks skills against the Agent Skills specification, and looks for broken links in their text.
public record ValidateOperation(SkillLibrary library) {
  public List<OperationResult> validate(List<String> words) throws InterruptedException {
    return new SkillLookup(library)
        .find(words).stream()
            .filter(skill -> skill.entry().kind() == LockEntry.Kind.SKILL)
            .map(
                skill -> {
                  SkillFiles content = skill.content().get();
                  SortedMap<String, Blob> files = content.files();
                  List<Diagnostic> problems =
                      SkillFile.among(files.keySet())
                          .map(
                              name ->
                                  SpecValidator.check(
                                      requireNonNull(files.get(name)).bytes(),
                                      SourceTree.join(skill.displayPath(), name),
                                      skill.entry().folder()))
                          .orElse(
                              List.of(
                                  Diagnostic.error(
                                          skill.displayPath() + " has no " + SkillFile.NAME)
                                      .help("add one, or run `lok skill install`")));
                  return OperationResult.of(
                          skill.entry(),
                          problems.stream().anyMatch(Diagnostic::isError)
                              ? OperationResult.State.INVALID
                              : OperationResult.State.OK)
                      .because(
                          Stream.concat(
                                  problems.stream(),
                                  FileLinks.in(content, skill.existsInSource())
                                      .broken(skill.entry().name(), skill.existsInstalled())
                                      .stream())
                              .toList());
                })
            .toList();
  }
}
