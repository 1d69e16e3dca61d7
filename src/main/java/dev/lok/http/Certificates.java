package dev.lok.http;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.FileErrors;
import dev.lok.process.Environment;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/// Decides whose certificates lok accepts: Java's authorities, and those in `SSL_CERT_FILE`.
final class Certificates {
  private static final Integer DNS_NAME = 2;

  private final Environment environment;
  private @Nullable SSLSocketFactory sockets;

  Certificates(Environment environment) {
    this.environment = environment;
  }

  void applyTo(HttpURLConnection secure) throws IOException {
    var connection = (HttpsURLConnection) secure;
    String file = environment.variable("SSL_CERT_FILE").orElse(null);
    if (file != null) {
      connection.setSSLSocketFactory(sockets(file));
    }
    if (connection.getURL().getHost().contains("_")) {
      connection.setHostnameVerifier(Certificates::isIssuedTo);
    }
  }

  /// Returns the one shared socket factory. Java reuses a connection only with the same factory.
  private synchronized SSLSocketFactory sockets(String file) throws IOException {
    if (sockets == null) {
      var trusted = new ArrayList<Certificate>(read(file));
      try {
        var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init((KeyStore) null);
        trusted.addAll(
            List.of(((X509TrustManager) trust.getTrustManagers()[0]).getAcceptedIssuers()));
        var store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (int i = 0; i < trusted.size(); i++) {
          store.setCertificateEntry("authority-" + i, trusted.get(i));
        }
        trust.init(store);
        var context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        sockets = context.getSocketFactory();
      } catch (GeneralSecurityException e) {
        throw unusable(file, String.valueOf(e.getMessage()));
      }
    }
    return sockets;
  }

  private Collection<? extends Certificate> read(String file) {
    try (InputStream in = Files.newInputStream(environment.resolve(file))) {
      var found = CertificateFactory.getInstance("X.509").generateCertificates(in);
      if (found.isEmpty()) {
        throw unusable(file, "it holds no certificate");
      }
      return found;
    } catch (IOException e) {
      throw unusable(file, FileErrors.reason(e));
    } catch (CertificateException e) {
      throw unusable(file, "it is not a list of certificates");
    }
  }

  private static DiagnosticException unusable(String file, String reason) {
    return Diagnostic.error("cannot use " + file + ", which SSL_CERT_FILE names: " + reason)
        .help("point SSL_CERT_FILE at a file of PEM certificates, or unset it")
        .failure();
  }

  /// Matches the certificate's names against the host. Java checks the chain, but matches no name
  /// that holds an underscore. As in Java's own check, a wildcard stands for exactly one label, and
  /// never for a name directly under a top-level domain.
  private static boolean isIssuedTo(String host, SSLSession session) {
    try {
      var names = ((X509Certificate) session.getPeerCertificates()[0]).getSubjectAlternativeNames();
      String wildcard = host.replaceFirst("^[^.]+(?=\\.[^.]+\\.[^.])", "*");
      return names != null
          && names.stream()
              .filter(name -> DNS_NAME.equals(name.get(0)))
              .map(name -> String.valueOf(name.get(1)))
              .anyMatch(name -> name.equalsIgnoreCase(host) || name.equalsIgnoreCase(wildcard));
    } catch (SSLPeerUnverifiedException | CertificateException e) {
      return false;
    }
  }
}
