package dev.lok.skill;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Server;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveTest extends SkillTest {
  @ParameterizedTest
  @ValueSource(strings = {"tar", "tar.gz", "zip"})
  void anArchiveAtAUrlIsLockedAndCached(String format) throws IOException {
    lok.file("../kit/skills/pdf/go", "#!/bin/sh\n");
    sh("cd ../kit/skills/pdf; chmod +x go; ln -s go alias");
    publish("pdf", "Body.");
    sh("git -C ../kit archive --prefix=kit-1.0/ -o ../kit." + format + " HEAD");
    try (var server =
        new Server()
            .reply(200, Files.readAllBytes(lok.path("../kit." + format)))
            .reply(200, "gone")) {
      skill("add", server.url() + "/pdf.skill?v=1&token=hunter22").exits(0);
      assertThat(lok.read("lok.lock")).contains("/pdf.skill?v=1\"\npath = \"skills/pdf\"");
      sh("rm -r .agents");
      skill("install", "--offline").exits(0);
      assertThat(server.seen()).hasSize(1);
    }
    assertThat(sh("cd .agents/skills/pdf; find . -type f -perm -100 | sort"))
        .isEqualTo("./alias\n./go");
  }

  @Test
  void aDownloadThatHasChangedIsAMismatch() throws IOException {
    try (var server =
        new Server().reply(200, text("pdf", "One.")).reply(200, text("pdf", "Two."))) {
      skill("add", server.url() + "/pdf/SKILL.md").exits(0);
      sh("rm -r .agents ~/.cache");
      skill("install").exits(3).says("do not match the lock");
      assertThat(lok.path(".agents")).doesNotExist();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "../../out, 1, 1, leads out of its folder",
    "/out, 1, 1, leads out of its folder",
    "big, 1, 201, 200 MiB",
    "small, 20000, 0, '20,000 files'"
  })
  void aBadArchiveIsRefused(String name, int files, int mib, String message) throws IOException {
    try (var zip =
        new ZipOutputStream(
            new BufferedOutputStream(Files.newOutputStream(lok.path("../bad.zip"))))) {
      zip.putNextEntry(new ZipEntry("SKILL.md"));
      for (int i = 0; i < files; i++) {
        zip.putNextEntry(new ZipEntry(name + i));
        for (int written = 0; written < mib; written++) {
          zip.write(new byte[1 << 20]);
        }
      }
    }
    String before = project();
    skill("add", "../bad.zip").exits(1).says(message);
    assertThat(project()).isEqualTo(before);
  }

  @Test
  void aCutOffArchiveOrAPageIsNoSkill() {
    publish("pdf", "Body.");
    sh(
        "git -C ../kit archive -o ../kit.tgz HEAD; head -c 200 ../kit.tgz >../cut.tgz; echo '<!DOCTYPE html>' >../page.zip");
    skill("add", "../cut.tgz").exits(1).says("damaged archive");
    skill("add", "../page.zip").exits(1).says("web page");
  }
}
