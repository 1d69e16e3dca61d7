package dev.lok.review;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import java.net.URLEncoder;
import java.util.List;

/// A review as SARIF 2.1.0.
public final class Sarif {
  private Sarif() {}

  public static Json of(Review review) {
    Json rules =
        Json.array(
            List.of(Severity.values()),
            severity ->
                Json.object()
                    .with("id", Words.keyword(severity))
                    .with(
                        "shortDescription",
                        message("A review finding: " + Words.keyword(severity))));
    Json invocation =
        Json.object()
            .with("executionSuccessful", review.isComplete())
            .with(
                "toolExecutionNotifications",
                Json.array(
                    review.gaps(),
                    gap ->
                        Json.object()
                            .with("level", gap.failed() ? "error" : "note")
                            .with(
                                "message",
                                message("Not reviewed: " + gap.file() + ": " + gap.reason()))));
    Json run =
        Json.object()
            .with(
                "tool",
                Json.object()
                    .with("driver", Json.object().with("name", "lok").with("rules", rules)))
            .with("invocations", one(invocation))
            .with("results", Json.array(review.findings(), Sarif::result));
    return Json.object()
        .with("$schema", "https://json.schemastore.org/sarif-2.1.0.json")
        .with("version", "2.1.0")
        .with("runs", one(run));
  }

  private static Json result(Finding finding) {
    Place place = finding.place();
    Finding.Claim claim = finding.claim();
    Json.Obj location =
        Json.object()
            .with(
                "artifactLocation",
                Json.object()
                    .with(
                        "uri",
                        URLEncoder.encode(place.file(), UTF_8)
                            .replace("+", "%20")
                            .replace("%2F", "/")
                            .replaceFirst("^/+", "")));
    Json region =
        Json.object()
            .with("startLine", Math.max(1, place.line()))
            .with("snippet", Json.object().with("text", place.quote()));
    return Json.object()
        .with("ruleId", Words.keyword(claim.severity()))
        .with("level", place.isGrounded() ? claim.severity().level("note") : "note")
        .with("message", message(claim.title() + "\n" + finding.body()))
        .with(
            "locations",
            one(Json.object().with("physicalLocation", location.with("region", region))))
        .with("partialFingerprints", Json.object().with("lok/v1", finding.id()))
        .with(
            "properties",
            Json.object()
                .with("grounded", place.isGrounded())
                .with("refuted", finding.isRefuted())
                .with("found_by", Json.strings(finding.foundBy())));
  }

  /// In a message, braces are placeholders and brackets are links.
  private static Json message(String text) {
    return Json.object()
        .with("text", text.replaceAll("[{}]", "$0$0").replaceAll("[\\[\\]]", "\\\\$0"));
  }

  private static Json one(Json item) {
    return new Json.Arr(List.of(item));
  }
}
