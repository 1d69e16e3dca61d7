package dev.lok.engine;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.edit.Boundary;
import dev.lok.edit.ChangeSet;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/// `consensus = "verified"`: tries each backend's edits in a copy of the project.
record Trials(Run run, Address at, Boundary boundary, Verifier verifier) {
  /// The answers with each loser marked as failed, and the smallest edit that passed.
  record Result(List<Answer> answers, Optional<Answer> winner) {
    /// What became of each edit, if none passed.
    Optional<Fault> fault() {
      if (winner.isPresent()) {
        return Optional.empty();
      }
      var cause = new StringJoiner("\n", "no backend's edit passed\n", "");
      for (Answer answer : answers) {
        cause.add(
            answer.backend()
                + ": "
                + (answer.fault() == null ? "not asked" : answer.fault().text()));
      }
      return Optional.of(Fault.of("verify", cause.toString(), "no file was changed"));
    }
  }

  Result of(List<Answer> answers) throws InterruptedException {
    var judged = new ArrayList<Answer>();
    var sizes = new LinkedHashMap<Answer, Long>();
    for (Answer answer : answers) {
      Optional<Fault> fault = Optional.ofNullable(answer.fault());
      if (answer.isGood()) {
        try {
          ChangeSet edits = ChangeSet.of(answer.text(), boundary);
          fault = attempt(edits);
          if (fault.isEmpty()) {
            sizes.put(answer, edits.size());
          }
        } catch (DiagnosticException e) {
          fault = Optional.of(Fault.of("edit", e.firstError()));
        }
        run.tell(
            at,
            answer.backend()
                + ": "
                + fault
                    .map(failed -> Words.glimpse(failed.text(), 200))
                    .orElseGet(
                        () ->
                            "passes, with "
                                + Words.count(sizes.getOrDefault(answer, 0L), "line")
                                + " changed"));
      }
      judged.add(fault.map(answer::failing).orElse(answer));
    }
    return new Result(
        judged, sizes.entrySet().stream().min(Map.Entry.comparingByValue()).map(Map.Entry::getKey));
  }

  /// An absolute link into the project would have the check read, or write, the real files.
  private void keepLinksInside(Path copy) throws IOException {
    try (Stream<Path> paths = Files.walk(copy)) {
      for (Path link : paths.filter(Files::isSymbolicLink).toList()) {
        Path target = Files.readSymbolicLink(link);
        if (target.startsWith(boundary.root())) {
          Files.delete(link);
          Files.createSymbolicLink(link, copy.resolve(boundary.root().relativize(target)));
        }
      }
    }
  }

  /// One place serves each project, so the next trial clears away what a killed one left.
  private Optional<Fault> attempt(ChangeSet edits) throws InterruptedException {
    Path scratch =
        run.workspace()
            .environment()
            .places()
            .temporary()
            .resolve("lok-trial-" + Sha256.hex(boundary.root().toString()).substring(0, 16));
    Path copy = scratch.resolve(requireNonNullElse(boundary.root().getFileName(), Path.of("root")));
    try {
      Folders.delete(scratch);
      try {
        Files.createDirectory(
            scratch,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        Files.createDirectory(copy);
        for (Path entry : Folders.list(boundary.root())) {
          if (!entry.endsWith(".git") && !scratch.startsWith(entry)) {
            Folders.copy(entry, copy.resolve(boundary.root().relativize(entry)));
          }
        }
        keepLinksInside(copy);
        edits.writeTo(copy);
        return verifier.check(copy.resolve(boundary.root().relativize(boundary.directory())));
      } finally {
        Folders.delete(scratch);
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(scratch, e);
    }
  }
}
