package io.reprise.fix.internal.client;

import io.reprise.fix.internal.FixFields;
import io.reprise.fix.internal.SessionConfig;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.SecureRandom;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.apache.mina.core.filterchain.IoFilterAdapter;
import org.apache.mina.core.filterchain.IoFilterChainBuilder;
import org.apache.mina.core.session.IoSession;
import org.apache.mina.filter.ssl.SslFilter;
import org.jspecify.annotations.Nullable;

/**
 * TLS that checks the venue's certificate and its host name in the handshake, before any logon leaves. It takes the
 * place of QuickFIX/J's, which never checks the name, and trusts anyone unless it finds a trust store.
 */
final class Tls extends SSLContextSpi {
    private final SessionConfig config;
    private final SSLContext context;

    private Tls(SessionConfig config, SSLContext context) {
        this.config = config;
        this.context = context;
    }

    /** Null if the session does not use TLS. */
    static @Nullable Tls of(SessionConfig config) {
        if (!config.flag("SocketUseSSL")) {
            if (config.has("SocketTrustStore")) {
                throw config.invalid("SocketTrustStore", "has no effect without SocketUseSSL=Y; add that");
            }
            return null;
        }
        for (String key : List.of("SocketConnectHost1", "ProxyHost")) {
            if (config.has(key)) {
                throw config.invalid(key, "cannot be used with TLS, which checks one host's name; remove it");
            }
        }
        try {
            final TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            // With no store, the certificate must lead to one of the authorities that the JDK trusts.
            trust.init(config.has("SocketTrustStore") ? store(config, "SocketTrustStore") : null);
            final SSLContext context = SSLContext.getInstance("TLS");
            context.init(config.has("SocketKeyStore") ? keys(config) : null, trust.getTrustManagers(), null);
            return new Tls(config, context);
        } catch (GeneralSecurityException e) {
            throw config.cannotStart(e);
        }
    }

    /** @param onUntrusted is told why the venue's certificate was refused */
    IoFilterChainBuilder filters(Consumer<String> onUntrusted) {
        final SslFilter filter = new SslFilter(new SSLContext(this, context.getProvider(), "TLS") {});
        filter.setUseClientMode(true);
        // Over TLS 1.3, this MINA was seen to lose the answer to a logon.
        filter.setEnabledProtocols(config.list("EnabledProtocols", "TLSv1.2").toArray(new String[0]));
        if (config.has("CipherSuites")) {
            filter.setEnabledCipherSuites(config.list("CipherSuites", "").toArray(new String[0]));
        }
        return chain -> {
            chain.addFirst("tls", filter);
            chain.addAfter("tls", "trust", new IoFilterAdapter() {
                @Override
                public void exceptionCaught(NextFilter next, IoSession session, Throwable failure) {
                    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                        if (cause instanceof CertificateException) {
                            onUntrusted.accept(FixFields.rootCause(cause));
                            break;
                        }
                    }
                    next.exceptionCaught(session, failure);
                }
            });
        };
    }

    @Override
    protected SSLEngine engineCreateSSLEngine() {
        final SSLEngine engine =
                context.createSSLEngine(config.require("SocketConnectHost"), config.number("SocketConnectPort", 0));
        final SSLParameters parameters = engine.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        engine.setSSLParameters(parameters);
        return engine;
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(String host, int port) {
        return engineCreateSSLEngine();
    }

    @Override
    protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random) {
        throw new UnsupportedOperationException();
    }

    @Override
    protected SSLSocketFactory engineGetSocketFactory() {
        return context.getSocketFactory();
    }

    @Override
    protected SSLServerSocketFactory engineGetServerSocketFactory() {
        return context.getServerSocketFactory();
    }

    @Override
    protected SSLSessionContext engineGetServerSessionContext() {
        return context.getServerSessionContext();
    }

    @Override
    protected SSLSessionContext engineGetClientSessionContext() {
        return context.getClientSessionContext();
    }

    private static KeyManager[] keys(SessionConfig config) throws GeneralSecurityException {
        final KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(
                store(config, "SocketKeyStore"),
                config.require("SocketKeyStorePassword").toCharArray());
        return keys.getKeyManagers();
    }

    private static KeyStore store(SessionConfig config, String key) {
        final Path file = Path.of(config.require(key));
        try {
            return KeyStore.getInstance(
                    file.toFile(), config.require(key + "Password").toCharArray());
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw config.invalid(key, "cannot be opened; check its path and " + key + "Password");
        }
    }
}
