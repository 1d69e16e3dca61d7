package dev.lok.backend.cli;

import dev.lok.backend.call.Usage;
import dev.lok.config.Preset;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Finds the usage of one call, for a CLI that reports the totals of the whole session.
///
/// A later lok command may resume the session, so the last totals are kept in the cache folder. If
/// they are lost, the earlier turns are counted again, which errs on the safe side of a budget.
public record SessionTotals(Preset preset, Environment environment) {
  private static final int VERSION = 1;
  private static final Duration KEPT_FOR = Duration.ofDays(30);

  /// Notes what a call reported, and returns the part of it that is new.
  ///
  /// @param session a valid id
  public Usage addedBy(Usage reported, String session, boolean isResumed) {
    List<String> totals = preset.sessionTotals();
    if (totals.isEmpty() || reported.equals(Usage.NONE)) {
      return reported;
    }
    Path folder = environment.directories().cache().resolve("sessions");
    Path file = folder.resolve(preset.name() + "-" + session + ".json");
    Json before = isResumed ? read(file) : Json.NULL;
    try {
      SafeWrites.replace(
          file,
          JsonText.compact(Json.object().with("version", VERSION).withAll(reported.toJson())));
      removeOld(folder, Files.getLastModifiedTime(file).toInstant().minus(KEPT_FOR));
    } catch (IOException | DiagnosticException e) {
      // The answer is paid for, and must not be lost to a cache that cannot be written.
    }
    Json tokens = totals.contains("tokens") ? before : Json.NULL;
    BigDecimal cost = reported.costUsd();
    BigDecimal costBefore = totals.contains("cost") ? before.get("cost_usd").decimal() : null;
    return new Usage(
        reported.calls(),
        growth(tokens.get("input_tokens").integer(), reported.inputTokens()),
        growth(tokens.get("output_tokens").integer(), reported.outputTokens()),
        cost == null || costBefore == null || cost.compareTo(costBefore) < 0
            ? cost
            : cost.subtract(costBefore));
  }

  /// A figure that has shrunk is not a total, so it counts whole.
  private static @Nullable Long growth(@Nullable Long before, @Nullable Long now) {
    return before == null || now == null || now < before ? now : Long.valueOf(now - before);
  }

  private static Json read(Path file) {
    try {
      return JsonText.parse(Files.readString(file))
          .filter(totals -> Long.valueOf(VERSION).equals(totals.get("version").integer()))
          .orElse(Json.NULL);
    } catch (IOException e) {
      return Json.NULL;
    }
  }

  private static void removeOld(Path folder, Instant oldest) throws IOException {
    for (Path file : Folders.list(folder)) {
      if (Files.getLastModifiedTime(file).toInstant().isBefore(oldest)) {
        Files.deleteIfExists(file);
      }
    }
  }
}
