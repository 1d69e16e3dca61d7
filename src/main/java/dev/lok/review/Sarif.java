package dev.lok.review;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.MessageText;
import dev.lok.gather.UnreviewedItem;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/// Renders a review as SARIF 2.1.0, with the properties that GitHub's code scanning requires.
public final class Sarif {
  // Code scanning rejects a file that exceeds either limit.
  private static final int MOST_RESULTS = 25_000;
  private static final int MOST_GZIPPED_BYTES = 10_000_000;

  private Sarif() {}

  /// Renders the review. If it exceeds a limit, the lowest-ranked findings are dropped and a
  /// notification says so.
  public static String of(Review review) {
    int count = Math.min(review.findings().size(), MOST_RESULTS);
    while (true) {
      String text = JsonText.pretty(log(review, count));
      byte[] bytes = text.getBytes(UTF_8);
      long size = bytes.length <= MOST_GZIPPED_BYTES ? bytes.length : gzippedSize(bytes);
      if (size <= MOST_GZIPPED_BYTES || count == 0) {
        return text;
      }
      count = (int) (0.95 * count * MOST_GZIPPED_BYTES / size);
    }
  }

  private static Json log(Review review, int count) {
    List<Finding> omitted = review.findings().subList(count, review.findings().size());
    var notifications = new ArrayList<Json>();
    for (UnreviewedItem unreviewed : review.unreviewedItems()) {
      notifications.add(
          notification(
              unreviewed.failed() ? "error" : "note",
              "Not reviewed: " + unreviewed.file() + ": " + unreviewed.reason()));
    }
    if (!omitted.isEmpty()) {
      notifications.add(
          notification(
              "warning",
              "Left out to fit the limits of code scanning: "
                  + MessageText.count(omitted.size(), "finding")
                  + " of the lowest rank. The other formats have all."));
    }
    Json invocation =
        Json.object()
            .with("executionSuccessful", review.isComplete())
            .with("toolExecutionNotifications", new Json.Arr(notifications));
    Json rules = Json.array(List.of(Severity.values()), Sarif::rule);
    Json.Obj run =
        Json.object()
            .with(
                "tool",
                Json.object()
                    .with("driver", Json.object().with("name", "lok").with("rules", rules)))
            .with("invocations", one(invocation))
            .with("columnKind", "utf16CodeUnits")
            .with("results", Json.array(review.findings().subList(0, count), Sarif::result));
    if (!omitted.isEmpty()) {
      // Keep the omitted ids, so that the file still hides those findings when it is used as a
      // baseline.
      Json ids = Json.strings(omitted.stream().map(Finding::id).toList());
      run = run.with("properties", Json.object().with("omitted_ids", ids));
    }
    return Json.object()
        .with("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
        .with("version", "2.1.0")
        .with("runs", one(run));
  }

  private static Json rule(Severity severity) {
    String name = MessageText.keyword(severity);
    return Json.object()
        .with("id", name)
        .with("shortDescription", message("A review finding: " + name))
        .with("fullDescription", message("A problem that a model found, ranked as " + name + "."))
        .with(
            "help",
            message(
                "lok checks that the quoted line exists, but not that the finding is right."
                    + " Fix the problem if it is real. Otherwise dismiss the alert, or hide it"
                    + " with --baseline."))
        .with("defaultConfiguration", Json.object().with("level", severity.level("note")));
  }

  private static Json result(Finding finding) {
    FindingLocation place = finding.place();
    Finding.Claim claim = finding.claim();
    return Json.object()
        .with("ruleId", MessageText.keyword(claim.severity()))
        .with("level", place.isGrounded() ? claim.severity().level("note") : "note")
        .with("message", message(claim.title() + "\n" + finding.body()))
        .with("locations", one(Json.object().with("physicalLocation", location(place))))
        .with(
            "partialFingerprints",
            // Code scanning uses only the second key to recognise an alert.
            Json.object()
                .with("lok/v1", finding.id())
                .with("primaryLocationLineHash", finding.id() + ":1"))
        .with(
            "properties",
            Json.object()
                .with("grounded", place.isGrounded())
                .with("refuted", finding.isRefuted())
                .with("found_by", Json.strings(finding.foundBy())));
  }

  /// Builds a location. It must not be empty, so a finding without a file is placed on the root
  /// folder.
  private static Json location(FindingLocation place) {
    String uri =
        URLEncoder.encode(place.file(), UTF_8)
            .replace("+", "%20")
            .replace("%2F", "/")
            .replaceFirst("^/+", "");
    int line = Math.max(1, place.line());
    Json.Obj region =
        Json.object()
            .with("startLine", line)
            .with("startColumn", Math.max(1, place.column()))
            .with("endLine", line)
            .with("endColumn", place.column() == 0 ? 1 : place.column() + place.quote().length())
            .with("snippet", Json.object().with("text", place.quote()));
    return Json.object()
        .with("artifactLocation", Json.object().with("uri", uri.isEmpty() ? "." : uri))
        .with("region", region);
  }

  private static Json notification(String level, String text) {
    return Json.object().with("level", level).with("message", message(text));
  }

  private static int gzippedSize(byte[] bytes) {
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.size();
  }

  /// Escapes a message, in which braces would be placeholders and brackets would be links.
  private static Json message(String text) {
    return Json.object()
        .with("text", text.replaceAll("[{}]", "$0$0").replaceAll("[\\[\\]]", "\\\\$0"));
  }

  private static Json one(Json item) {
    return new Json.Arr(List.of(item));
  }
}
