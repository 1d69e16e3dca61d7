package dev.lok.skill.spec;

import dev.lok.files.Sha256;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/// The folder that a name gets. Installed skills are found by this rule, so it cannot change.
public final class Names {
  private static final Pattern PLAIN =
      Pattern.compile("(?!.*--[0-9a-f]{8}$)[a-z0-9]([a-z0-9._-]{0,62}[a-z0-9])?");

  private Names() {}

  /// A plain name is its own folder. Any other gets a hash, which keeps `PDF` apart from `pdf`.
  public static String folder(String name) {
    return PLAIN.matcher(name).matches()
        ? name
        : slug(name) + "--" + Sha256.hex(name).substring(0, 8);
  }

  /// The nearest name that the spec allows.
  public static String slug(String name) {
    String ascii =
        Normalizer.normalize(name, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "-");
    String slug = ascii.substring(0, Math.min(ascii.length(), 54)).replaceAll("^-|-$", "");
    return slug.isEmpty() ? "skill" : slug;
  }
}
