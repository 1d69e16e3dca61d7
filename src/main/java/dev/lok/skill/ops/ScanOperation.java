package dev.lok.skill.ops;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.scan.ScanFinding;
import dev.lok.skill.scan.SkillScanner;
import java.util.List;

/// Runs the security scan on skills that are installed or still in their source.
public record ScanOperation(SkillLibrary library) {
  public List<OperationResult> scan(List<String> words) throws InterruptedException {
    return new SkillLookup(library)
        .find(words).stream()
            .map(
                skill -> {
                  List<ScanFinding> findings =
                      SkillScanner.of(skill.content().get(), skill.entry().folder());
                  return findings.stream().anyMatch(ScanFinding::critical)
                      ? OperationResult.of(skill.entry(), OperationResult.State.BLOCKED)
                          .scanned(findings)
                          .because(
                              Diagnostic.error("the scan found something critical")
                                  .help("read those lines before an agent does"))
                      : OperationResult.of(skill.entry(), OperationResult.State.OK)
                          .scanned(findings);
                })
            .toList();
  }
}
