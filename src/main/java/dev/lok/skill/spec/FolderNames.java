package dev.lok.skill.spec;

import dev.lok.files.Sha256;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/// Compares skill names, and maps each name to a folder name.
public final class FolderNames {
  private static final Pattern PLAIN =
      Pattern.compile("(?!.*--[0-9a-f]{8}$)[a-z0-9]([a-z0-9._-]{0,62}[a-z0-9])?");
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\x{FE00}-\\x{FE0F}]");

  private FolderNames() {}

  /// Returns a skill's folder name. A plain name is used as it is. Any other gets a hash, which
  /// keeps `PDF` apart from `pdf`. Installed skills are found by this rule, so it must not change.
  public static String folder(String name) {
    return PLAIN.matcher(name).matches()
        ? name
        : slug(name) + "--" + Sha256.hex(name).substring(0, 8);
  }

  /// Whether a user who types one of the names might mean the other.
  public static boolean areAlike(String one, String other) {
    return folded(one).equals(folded(other));
  }

  /// Whether the names differ only in how accents are encoded, as `é` does on a Mac.
  public static boolean areSame(String one, String other) {
    return Normalizer.normalize(one, Normalizer.Form.NFC)
        .equals(Normalizer.normalize(other, Normalizer.Form.NFC));
  }

  /// Normalises the text's case, width and encoding, and removes invisible characters.
  public static String folded(String text) {
    // Going through upper case turns `ß` into `ss`. The dotted `i̇` and the final `ς` need their
    // own replacements.
    String lower =
        INVISIBLE
            .matcher(Normalizer.normalize(text, Normalizer.Form.NFKC))
            .replaceAll("")
            .toUpperCase(Locale.ROOT)
            .toLowerCase(Locale.ROOT)
            .replace("i\u0307", "i")
            .replace('ς', 'σ');
    return Normalizer.normalize(lower, Normalizer.Form.NFC);
  }

  /// Returns the closest name that the specification allows.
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
