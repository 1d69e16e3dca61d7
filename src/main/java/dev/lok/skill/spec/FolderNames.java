package dev.lok.skill.spec;

import dev.lok.files.Sha256;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/// How names compare, and the folder that each gets.
public final class FolderNames {
  private static final Pattern PLAIN =
      Pattern.compile("(?!.*--[0-9a-f]{8}$)[a-z0-9]([a-z0-9._-]{0,62}[a-z0-9])?");
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\x{FE00}-\\x{FE0F}]");

  private FolderNames() {}

  /// A plain name is its own folder. Any other gets a hash, which keeps `PDF` apart from `pdf`.
  /// Installed skills are found by this rule, so it cannot change.
  public static String folder(String name) {
    return PLAIN.matcher(name).matches()
        ? name
        : slug(name) + "--" + Sha256.hex(name).substring(0, 8);
  }

  /// Whether a person who types one of the names may mean the other.
  public static boolean areAlike(String one, String other) {
    return folded(one).equals(folded(other));
  }

  /// Whether the names differ at most in how their accents are encoded, as `é` is on a Mac.
  public static boolean areSame(String one, String other) {
    return Normalizer.normalize(one, Normalizer.Form.NFC)
        .equals(Normalizer.normalize(other, Normalizer.Form.NFC));
  }

  /// The text with no difference left of case, width, encoding or invisible characters.
  public static String folded(String text) {
    // By way of capitals, `ß` becomes `ss`. Lower case has a dotted `i̇` and a final `ς` of its
    // own.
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
