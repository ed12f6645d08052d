package io.reprise.fix.internal.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.reprise.core.spi.TextFiles;
import io.reprise.fix.internal.SessionConfig;
import io.reprise.fix.internal.message.Fields;
import io.reprise.fix.internal.message.MessageType;
import io.reprise.fix.internal.message.Outgoing;
import io.reprise.fix.internal.message.Tag;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The fields with which a session's logon proves who sends it: a user name and a password, or a dialect's signature. */
public final class Credentials {
    private static final String SEPARATOR = "\u0001";
    private static final int MAX_KEY_FILE_BYTES = 1 << 16;
    private static final int BINANCE_MESSAGE_HANDLING = 25035;
    private static final String SEQUENTIAL = "2";
    private static final int KRAKEN_NONCE = 5025;

    private final SessionConfig session;
    private final Dialect dialect;
    private final @Nullable Key key;

    private Credentials(SessionConfig session, Dialect dialect, @Nullable Key key) {
        this.session = session;
        this.dialect = dialect;
        this.key = key;
    }

    /** @throws io.reprise.core.BadInputException if a key is missing, cannot be read, or would not be used */
    public static Credentials of(SessionConfig session) {
        final Dialect dialect = Dialect.of(session);
        // Kraken's market data is public.
        final boolean isPublic =
                dialect == Dialect.KRAKEN && session.get("Carries", "").equals("data");
        if (session.has("PrivateKeyFile") && dialect != Dialect.BINANCE) {
            throw session.invalid("PrivateKeyFile", "has no effect without Dialect=binance; add that");
        }
        if (session.has("ApiSecret") && dialect != Dialect.COINBASE && dialect != Dialect.KRAKEN) {
            throw session.invalid("ApiSecret", "has no effect without Dialect=coinbase or Dialect=kraken; add that");
        }
        if (dialect == Dialect.STANDARD || isPublic) {
            return new Credentials(session, dialect, null);
        }
        session.require("Username");
        if (dialect == Dialect.COINBASE || dialect == Dialect.CTRADER) {
            session.require("Password");
        }
        final Key key = switch (dialect) {
            case BINANCE -> privateKey(session);
            case COINBASE -> secret(session, "HmacSHA256");
            case KRAKEN -> secret(session, "HmacSHA512");
            default -> null;
        };
        return new Credentials(session, dialect, key);
    }

    /**
     * The fields to add to a logon.
     *
     * @param logon with the header that it will be sent with
     */
    public Outgoing forLogon(Fields logon) throws GeneralSecurityException {
        final Outgoing added = new Outgoing(MessageType.LOGON)
                .set(Tag.USERNAME, session.get("Username", ""))
                .set(Tag.PASSWORD, session.get("Password", ""));
        if (key instanceof PrivateKey privateKey) {
            final Signature signature = Signature.getInstance("Ed25519");
            signature.initSign(privateKey);
            signature.update(values(
                            logon,
                            Tag.MSG_TYPE,
                            Tag.SENDER_COMP_ID,
                            Tag.TARGET_COMP_ID,
                            Tag.MSG_SEQ_NUM,
                            Tag.SENDING_TIME)
                    .getBytes(ISO_8859_1));
            setRawData(added, base64(signature.sign()));
            added.set(BINANCE_MESSAGE_HANDLING, logon.has(BINANCE_MESSAGE_HANDLING) ? "" : SEQUENTIAL);
        } else if (key != null && dialect == Dialect.COINBASE) {
            final String text = values(
                            logon,
                            Tag.SENDING_TIME,
                            Tag.MSG_TYPE,
                            Tag.MSG_SEQ_NUM,
                            Tag.SENDER_COMP_ID,
                            Tag.TARGET_COMP_ID)
                    + SEPARATOR
                    + added.text(Tag.PASSWORD);
            setRawData(added, hmac(key, text.getBytes(ISO_8859_1)));
        } else if (key != null) {
            final String nonce = Long.toString(logon.time(Tag.SENDING_TIME) / 1_000_000);
            final StringBuilder text = new StringBuilder();
            for (int tag : new int[] {Tag.MSG_TYPE, Tag.MSG_SEQ_NUM, Tag.SENDER_COMP_ID, Tag.TARGET_COMP_ID}) {
                text.append(tag).append('=').append(logon.text(tag)).append(SEPARATOR);
            }
            text.append("553=")
                    .append(added.text(Tag.USERNAME))
                    .append(SEPARATOR)
                    .append(nonce);
            final byte[] digest =
                    MessageDigest.getInstance("SHA-256").digest(text.toString().getBytes(ISO_8859_1));
            added.set(KRAKEN_NONCE, nonce).set(Tag.PASSWORD, hmac(key, digest));
        }
        return added;
    }

    private static void setRawData(Outgoing logon, String signature) {
        logon.set(Tag.RAW_DATA_LENGTH, Integer.toString(signature.length())).set(Tag.RAW_DATA, signature);
    }

    private static String values(Fields logon, int... tags) {
        return Arrays.stream(tags).mapToObj(logon::require).collect(Collectors.joining(SEPARATOR));
    }

    private static String hmac(Key key, byte[] data) throws GeneralSecurityException {
        final Mac mac = Mac.getInstance(key.getAlgorithm());
        mac.init(key);
        return base64(mac.doFinal(data));
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static Key secret(SessionConfig session, String algorithm) {
        final String text = session.require("ApiSecret");
        try {
            return new SecretKeySpec(Base64.getDecoder().decode(text), algorithm);
        } catch (IllegalArgumentException e) {
            throw session.invalid("ApiSecret", "must be in base64, as the venue gave it");
        }
    }

    private static Key privateKey(SessionConfig session) {
        final String pem = TextFiles.read(Path.of(session.require("PrivateKeyFile")), MAX_KEY_FILE_BYTES);
        try {
            final byte[] encoded = Base64.getDecoder().decode(pem.replaceAll("-----[A-Z ]+-----|\\s", ""));
            return KeyFactory.getInstance("Ed25519").generatePrivate(new PKCS8EncodedKeySpec(encoded));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw session.invalid("PrivateKeyFile", "must hold an Ed25519 private key in PEM, with no passphrase");
        }
    }
}
