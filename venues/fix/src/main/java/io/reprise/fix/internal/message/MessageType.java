package io.reprise.fix.internal.message;

/** The values of {@code MsgType} that Reprise reads or writes. */
public final class MessageType {
    public static final String HEARTBEAT = "0";
    public static final String TEST_REQUEST = "1";
    public static final String RESEND_REQUEST = "2";
    public static final String REJECT = "3";
    public static final String SEQUENCE_RESET = "4";
    public static final String EXECUTION_REPORT = "8";
    public static final String CANCEL_REJECT = "9";
    public static final String LOGON = "A";
    public static final String NEW_ORDER = "D";
    public static final String CANCEL = "F";
    public static final String REPLACE = "G";
    public static final String ORDER_STATUS_REQUEST = "H";
    public static final String MARKET_DATA_REQUEST = "V";
    public static final String MARKET_DATA_SNAPSHOT = "W";
    public static final String MARKET_DATA_INCREMENT = "X";
    public static final String MARKET_DATA_REJECT = "Y";
    public static final String SECURITY_STATUS_REQUEST = "e";
    public static final String SECURITY_STATUS = "f";
    public static final String TRADING_SESSION_STATUS = "h";
    public static final String BUSINESS_REJECT = "j";
    public static final String MASS_STATUS_REQUEST = "AF";
    public static final String POSITIONS_REQUEST = "AN";
    public static final String POSITIONS_ACK = "AO";
    public static final String POSITION_REPORT = "AP";

    private MessageType() {}
}
