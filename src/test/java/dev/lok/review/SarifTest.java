package dev.lok.review;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class SarifTest extends ReviewScenario {
  @Test
  void itHasWhatCodeScanningRequires() {
    lok.replying("a", answer(division(), finding("", 0, "minor", "There are no tests", "")));
    Json run = lok.run("diff", "--format", "sarif").exits(0).json().get("runs").get(0);
    assertThat(run.get("tool").get("driver").get("rules").items())
        .hasSize(4)
        .allSatisfy(
            rule ->
                assertThat(List.of("shortDescription", "fullDescription", "help"))
                    .noneMatch(name -> rule.get(name).get("text").string().isEmpty()));
    Json prints = run.get("results").get(0).get("partialFingerprints");
    assertThat(prints.get("primaryLocationLineHash").string())
        .isEqualTo(prints.get("lok/v1").string() + ":1");
    assertThat(run.get("results").items().stream().map(SarifTest::place))
        .containsExactly("a.py 3 5 3 23", ". 1 1 1 1");
  }

  @Test
  void theSarifOfTheFirstReleaseIsStillABaseline() {
    lok.file(
        "../old.sarif",
        """
        {"version": "2.1.0", "runs": [{"results": [{"partialFingerprints": {"lok/v1": "3fef7052286e9660"}}]}]}""");
    lok.replying("a", answer(division()))
        .run("diff", "--baseline", "../old.sarif")
        .prints("No new findings. The baseline hides 1.");
  }

  @Test
  void resultsPastTheLimitAreLeftOutButStayInTheBaseline() {
    String text = Sarif.of(review(25_002, () -> "d"));
    Json run = JsonText.parse(text).orElseThrow().get("runs").get(0);
    assertThat(run.get("results").items().size()).isEqualTo(25_000);
    assertThat(run.get("invocations").display()).contains("2 findings of the lowest rank");
    assertThat(Review.idsIn(text).size()).isEqualTo(25_002);
  }

  @Test
  void itFitsTenMegabytesOnceCompressed() throws IOException {
    var random = new Random(1);
    var noise = new byte[100_000];
    Review review =
        review(
            105,
            () -> {
              random.nextBytes(noise);
              return Base64.getEncoder().encodeToString(noise);
            });
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write(Sarif.of(review).getBytes(UTF_8));
    }
    assertThat(packed.size()).isBetween(9_000_000, 10_000_000);
  }

  private static Review review(int findings, Supplier<String> detail) {
    return new Review(
        IntStream.range(0, findings)
            .mapToObj(
                i ->
                    new Finding(
                        "%016x".formatted(i),
                        new FindingLocation("a.py", i + 1, 1, "x", 0, false, "", ""),
                        new Finding.Claim(Severity.MINOR, true, "t", detail.get(), ""),
                        List.of("a"),
                        null))
            .toList(),
        List.of(),
        1,
        0);
  }

  private static String place(Json result) {
    Json location = result.get("locations").get(0).get("physicalLocation");
    var text = new StringBuilder(location.get("artifactLocation").get("uri").string());
    for (String name : List.of("startLine", "startColumn", "endLine", "endColumn")) {
      text.append(' ').append(location.get("region").get(name).display());
    }
    return text.toString();
  }
}
