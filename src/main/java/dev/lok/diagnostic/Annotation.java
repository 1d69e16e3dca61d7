package dev.lok.diagnostic;

/// A GitHub Actions annotation. Its text is escaped, so that it cannot end the command or start
/// another.
///
/// @param level `error`, `warning` or `notice`
/// @param file the file, or empty if the annotation has no location
public record Annotation(String level, String file, int line, String title, String message) {
  public static Annotation of(Diagnostic error) {
    Span span = error.span();
    return new Annotation(
        "error",
        span == null ? "" : span.file().name(),
        span == null ? 0 : span.line(),
        "lok",
        error.message() + (error.help() == null ? "" : "\n" + error.help()));
  }

  public String text() {
    return "::"
        + level
        + " "
        + (file.isEmpty() ? "" : "file=" + property(file) + ",line=" + line + ",")
        + "title="
        + property(title)
        + "::"
        + escaped(message);
  }

  public static String escaped(String text) {
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
  }

  private static String property(String text) {
    return escaped(text).replace(":", "%3A").replace(",", "%2C");
  }
}
