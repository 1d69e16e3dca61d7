package dev.lok.skill.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.TreeEntry;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/// Reads zip, tar and tar.gz files, and writes zip files. Archives are unpacked in memory, so no
/// entry can be written to disk outside its folder.
public final class Archives {
  private final String name;
  private final UnpackLimits limits;
  private final NavigableMap<String, TreeEntry> entries = new TreeMap<>();
  private int folders;

  private Archives(String name) {
    this.name = name;
    this.limits = new UnpackLimits(name);
  }

  /// Returns the tree in an archive, or empty if the bytes are not an archive. The format is
  /// detected from the bytes, not the name.
  public static Optional<SourceTree> open(byte[] bytes, String name) {
    var archive = new Archives(name);
    try {
      if (ZipArchiveInputStream.matches(bytes, bytes.length)) {
        archive.readZip(bytes);
      } else if (GzipCompressorInputStream.matches(bytes, bytes.length)) {
        archive.readTar(new GZIPInputStream(new ByteArrayInputStream(bytes)));
      } else if (TarArchiveInputStream.matches(bytes, bytes.length)) {
        archive.readTar(new ByteArrayInputStream(bytes));
      } else {
        return Optional.empty();
      }
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw Diagnostic.error(
              name + " is a damaged archive: " + requireNonNullElse(e.getCause(), e).getMessage())
          .help("download or pack it again")
          .failure();
    }
    return Optional.of(new SourceTree(SourceTree.folderOf(archive.entries, "")));
  }

  /// Packs the files into a zip. The same content always produces the same bytes.
  public static byte[] zip(SkillFiles content, String folder) {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipArchiveOutputStream(bytes)) {
      for (Map.Entry<String, Blob> file : content.files().entrySet()) {
        var entry =
            new ZipArchiveEntry(file.getKey().isEmpty() ? folder : folder + "/" + file.getKey());
        entry.setUnixMode(file.getValue().mode() == Blob.Mode.EXECUTABLE ? 0100755 : 0100644);
        entry.setTime(
            LocalDateTime.of(2000, 1, 1, 12, 0)
                .atZone(ZoneId.systemDefault())
                .toInstant()
                .toEpochMilli());
        zip.putArchiveEntry(entry);
        zip.write(file.getValue().bytes());
        zip.closeArchiveEntry();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void readZip(byte[] bytes) throws IOException {
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        if (!entry.isDirectory()) {
          try (InputStream in = zip.getInputStream(entry)) {
            byte[] content = read(in);
            var checksum = new CRC32();
            checksum.update(content);
            if (checksum.getValue() != entry.getCrc()) {
              throw new IOException(entry.getName() + " fails its checksum");
            }
            add(
                entry.getName(),
                entry.isUnixSymlink()
                    ? new TreeEntry.Link(new String(content, UTF_8))
                    : file(content, entry.getUnixMode()));
          }
        }
      }
    }
  }

  private void readTar(InputStream bytes) throws IOException {
    try (var tar = new TarArchiveInputStream(bytes, UTF_8.name())) {
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        if (entry.isDirectory() && ++folders < 100_000) {
          continue;
        }
        byte[] content = read(tar);
        add(
            entry.getName(),
            entry.isSymbolicLink()
                ? new TreeEntry.Link(entry.getLinkName())
                : entry.isLink()
                    ? entries.getOrDefault(
                        pathOf(entry.getLinkName()), new TreeEntry.Other("a broken hard link"))
                    : entry.isFIFO()
                            || entry.isBlockDevice()
                            || entry.isCharacterDevice()
                            || entry.isDirectory()
                        ? new TreeEntry.Other("not a regular file")
                        : file(content, entry.getMode()));
      }
    }
  }

  private byte[] read(InputStream in) {
    return limits.admit(
        most -> {
          try {
            return in.readNBytes(most);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static TreeEntry file(byte[] content, int mode) {
    return new TreeEntry.File((mode & 0100) != 0, _ -> content);
  }

  private void add(String written, TreeEntry item) {
    String path = pathOf(written);
    // Skip the metadata files that macOS adds when it packs a folder.
    if (!path.isEmpty() && !path.matches("(?s)__MACOSX/.*|(.*/)?\\._[^/]*")) {
      entries.put(path, item);
    }
  }

  private String pathOf(String written) {
    List<String> parts =
        Stream.of(written.split("/")).filter(part -> !part.isEmpty() && !part.equals(".")).toList();
    if (written.startsWith("/") || parts.contains("..")) {
      throw Diagnostic.error(name + " has an entry that leads out of its folder: " + written)
          .help("do not trust this archive")
          .failure();
    }
    return String.join("/", parts);
  }
}
