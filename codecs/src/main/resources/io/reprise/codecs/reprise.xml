<?xml version="1.0" encoding="UTF-8"?>
<!--
  Every record that crosses the ring, a socket, a table or the journal.

  The id gives the kind: under 100 an input, under 200 a decision, under 300 a note, and from 300 a message that
  is never journaled.
  An input or a note grows by fields at the end of its block, with sinceVersion. A decision never changes, because its
  bytes make the digest and are compared on replay: what it cannot say needs a new message. A record's header has the
  schema version in which its message last grew, so records of the other messages stay byte for byte as they were.
-->
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="io.reprise.codecs" id="21072" version="1"
                   byteOrder="littleEndian" headerType="header">
  <types>
    <composite name="header">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16" description="The low byte is the version. The high byte has a live input's flags: see RecordFlags."/>
      <type name="length" primitiveType="int32" description="Of the whole record, this header included."/>
      <type name="time" primitiveType="int64" description="The source's time until sequenced; then engine time."/>
    </composite>
    <composite name="groupSizeEncoding">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint16"/>
    </composite>
    <composite name="Text">
      <type name="length" primitiveType="uint32" maxValue="4194304"/>
      <type name="varData" primitiveType="uint8" length="0" characterEncoding="UTF-8"/>
    </composite>
    <composite name="Record" description="A whole record, with its header.">
      <type name="length" primitiveType="uint32" maxValue="4194304"/>
      <type name="varData" primitiveType="uint8" length="0"/>
    </composite>
    <composite name="Decimal" description="mantissa x 10^exponent. The least int64 as mantissa means none.">
      <type name="mantissa" primitiveType="int64"/>
      <type name="exponent" primitiveType="int8"/>
    </composite>
    <type name="Time" primitiveType="int64" description="Nanoseconds since the epoch. The greatest int64 means never."/>
    <type name="StreamId" primitiveType="int32" description="Instruments and streams count from 0, as defined."/>

    <enum name="Bool" encodingType="uint8">
      <validValue name="FALSE">0</validValue>
      <validValue name="TRUE">1</validValue>
    </enum>
    <enum name="ModeCode" encodingType="uint8">
      <validValue name="BACKTEST">0</validValue>
      <validValue name="LIVE">1</validValue>
      <validValue name="PAPER">2</validValue>
    </enum>
    <enum name="PhaseCode" encodingType="uint8">
      <validValue name="SIMULATED">0</validValue>
      <validValue name="BACKFILL">1</validValue>
      <validValue name="LIVE">2</validValue>
      <validValue name="CATCH_UP">3</validValue>
      <validValue name="DISCONNECTED">4</validValue>
      <validValue name="STALE">5</validValue>
    </enum>
    <enum name="SuspendCode" encodingType="uint8">
      <validValue name="ASKED">0</validValue>
      <validValue name="DISK_FULL">1</validValue>
    </enum>
    <enum name="EndCode" encodingType="uint8">
      <validValue name="END_OF_DATA">0</validValue>
      <validValue name="END_TIME">1</validValue>
      <validValue name="EXIT">2</validValue>
      <validValue name="STOPPED">3</validValue>
      <validValue name="ERROR">4</validValue>
    </enum>
    <enum name="NoticeCode" encodingType="uint8">
      <validValue name="COMMAND">0</validValue>
      <validValue name="MESSAGE">1</validValue>
      <validValue name="ERROR">2</validValue>
      <validValue name="SIGNAL">3</validValue>
    </enum>
    <enum name="SideCode" encodingType="uint8">
      <validValue name="UNKNOWN">0</validValue>
      <validValue name="BUY">1</validValue>
      <validValue name="SELL">2</validValue>
    </enum>
    <enum name="OrderTypeCode" encodingType="uint8">
      <validValue name="MARKET">0</validValue>
      <validValue name="MARKET_ON_CLOSE">1</validValue>
      <validValue name="LIMIT">2</validValue>
      <validValue name="STOP">3</validValue>
      <validValue name="STOP_LIMIT">4</validValue>
      <validValue name="TRAILING_STOP">5</validValue>
    </enum>
    <enum name="TimeInForceCode" encodingType="uint8">
      <validValue name="GTC">0</validValue>
      <validValue name="DAY">1</validValue>
      <validValue name="GTD">2</validValue>
      <validValue name="IOC">3</validValue>
      <validValue name="FOK">4</validValue>
    </enum>
    <enum name="OutcomeCode" encodingType="uint8">
      <validValue name="CANCELLED">0</validValue>
      <validValue name="EXPIRED">1</validValue>
      <validValue name="REJECTED">2</validValue>
    </enum>
    <enum name="RequestCode" encodingType="uint8">
      <validValue name="CANCEL">0</validValue>
      <validValue name="REPLACE">1</validValue>
    </enum>
    <enum name="ReasonCode" encodingType="uint8">
      <validValue name="NONE">0</validValue>
      <validValue name="BAD_QUANTITY">1</validValue>
      <validValue name="BAD_PRICE">2</validValue>
      <validValue name="BAD_ORDER">3</validValue>
      <validValue name="BUYING_POWER">4</validValue>
      <validValue name="SHORT_SALE">5</validValue>
      <validValue name="NO_RATE">6</validValue>
      <validValue name="ORDER_SIZE">7</validValue>
      <validValue name="POSITION_LIMIT">8</validValue>
      <validValue name="ORDER_RATE">9</validValue>
      <validValue name="PRICE_BAND">10</validValue>
      <validValue name="HALTED">11</validValue>
      <validValue name="NOT_TRADING">12</validValue>
      <validValue name="WOULD_TAKE">13</validValue>
      <validValue name="TOO_LATE">14</validValue>
      <validValue name="UNSUPPORTED">15</validValue>
      <validValue name="VENUE">16</validValue>
    </enum>
    <enum name="ScheduleCode" encodingType="uint8">
      <validValue name="STREAM">0</validValue>
      <validValue name="RESAMPLED">1</validValue>
      <validValue name="POINTS">2</validValue>
      <validValue name="AUTO">3</validValue>
    </enum>
    <enum name="TradingCode" encodingType="uint8">
            <validValue name="TRADING">0</validValue>
            <validValue name="BACKFILLING">1</validValue>
            <validValue name="CATCHING_UP">2</validValue>
            <validValue name="DISCONNECTED">3</validValue>
            <validValue name="RECONCILING">4</validValue>
            <validValue name="POSITIONS_DIFFER">5</validValue>
            <validValue name="STALE_DATA">6</validValue>
            <validValue name="HALTED_BY_VENUE">7</validValue>
            <validValue name="SUSPENDED">8</validValue>
            <validValue name="ENDED">9</validValue>
        </enum>
        <enum name="StreamStatusCode" encodingType="uint8">
      <validValue name="ACTIVE">0</validValue>
      <validValue name="NOT_BEGUN">1</validValue>
      <validValue name="ENDED">2</validValue>
    </enum>
    <enum name="CashCode" encodingType="uint8">
            <validValue name="TRANSFER">0</validValue>
            <validValue name="DIVIDEND">1</validValue>
            <validValue name="INTEREST">2</validValue>
            <validValue name="FEE">3</validValue>
        </enum>
        <set name="TimesInForce" encodingType="uint8" description="Each has the bit of its TimeInForceCode.">
            <choice name="gtc">0</choice>
            <choice name="day">1</choice>
            <choice name="gtd">2</choice>
            <choice name="ioc">3</choice>
            <choice name="fok">4</choice>
        </set>
        <set name="Contents" encodingType="uint8">
      <choice name="bars">0</choice>
      <choice name="quotes">1</choice>
      <choice name="trades">2</choice>
      <choice name="depth">3</choice>
      <choice name="rows">4</choice>
    </set>
    <type name="VenueFeatures" primitiveType="uint32"
          description="From bit 0: market-on-close, stop, stop-limit, trailing stop, one-cancels-other, bracket. In Connected, bit 6 says that the server takes ReduceOnly, bit 7 that it takes LastOrderRequest and a changed subscription, and bit 8 that it takes OpenOrdersRequest."/>
  </types>

  <!-- Inputs: the run -->

  <sbe:message name="RunOpened" id="1" description="Always the first record.">
    <field name="mode" id="1" type="ModeCode"/>
    <field name="seed" id="2" type="int64"/>
    <field name="cash" id="3" type="Decimal"/>
    <field name="venueFeatures" id="4" type="VenueFeatures"/>
    <field name="rulesVersion" id="12" type="uint16" sinceVersion="1" description="A journal without it has version 1."/>
    <data name="strategy" id="5" type="Text"/>
    <data name="strategyClass" id="6" type="Text"/>
    <data name="codeHash" id="7" type="Text"/>
    <data name="argumentsJson" id="8" type="Text"/>
    <data name="configJson" id="9" type="Text"/>
    <data name="productVersion" id="10" type="Text"/>
    <data name="zoneRulesVersion" id="11" type="Text"/>
    <data name="givenConfigJson" id="13" type="Text" sinceVersion="1" description="Without defaults, if it has the entry * beside others; else empty."/>
  </sbe:message>
  <sbe:message name="StreamDefined" id="2">
    <field name="stream" id="1" type="StreamId"/>
    <field name="tradable" id="2" type="Bool"/>
    <field name="contents" id="3" type="Contents"/>
    <field name="interval" id="4" type="int64" description="A bar's nominal length in nanoseconds, or 0."/>
    <data name="symbol" id="5" type="Text"/>
    <data name="zone" id="6" type="Text"/>
    <data name="columnsJson" id="7" type="Text"/>
    <data name="origin" id="8" type="Text"/>
  </sbe:message>
  <sbe:message name="PositionAdopted" id="3" description="A position that the run opens with.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="quantity" id="2" type="Decimal"/>
    <field name="price" id="3" type="Decimal"/>
  </sbe:message>
  <sbe:message name="Start" id="4"/>
  <sbe:message name="Prepare" id="5"/>
  <sbe:message name="PhaseChanged" id="6" description="Orders leave only while SIMULATED, as at first, or LIVE.">
    <field name="phase" id="1" type="PhaseCode"/>
  </sbe:message>
  <sbe:message name="IntervalEnded" id="7"/>
  <sbe:message name="TimerFired" id="8">
    <field name="timer" id="1" type="int64"/>
  </sbe:message>
  <sbe:message name="Notice" id="9" description="A signal is text; the other kinds are JSON.">
    <field name="kind" id="1" type="NoticeCode"/>
    <data name="text" id="2" type="Text"/>
  </sbe:message>
  <sbe:message name="Stop" id="10">
    <field name="endType" id="1" type="EndCode"/>
  </sbe:message>
  <sbe:message name="MarkedToMarket" id="11" description="All the bars of an instant are in, and no interval ends at it."/>
  <sbe:message name="StreamStatusChanged" id="12" description="Whether the date is before, within or after a stream's dates. It is ACTIVE until this says otherwise.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="status" id="2" type="StreamStatusCode"/>
  </sbe:message>
  <sbe:message name="CancelAll" id="15" description="A live run that has stopped, or is being suspended, cancels its working orders."/>
  <sbe:message name="SuspensionBegan" id="18" description="Orders and replaces are denied from here on.">
    <field name="cause" id="1" type="SuspendCode"/>
    <field name="keepOrders" id="2" type="Bool"/>
  </sbe:message>
  <sbe:message name="SuspensionEnded" id="19" description="The run has been started again."/>

  <!-- Inputs: market data, ids 20 to 39. Each begins with its stream and the source's time. -->

  <sbe:message name="Bar" id="20">
    <field name="stream" id="1" type="StreamId"/>
    <field name="end" id="2" type="Time"/>
    <field name="start" id="3" type="Time"/>
    <field name="open" id="4" type="Decimal"/>
    <field name="high" id="5" type="Decimal"/>
    <field name="low" id="6" type="Decimal"/>
    <field name="close" id="7" type="Decimal"/>
    <field name="volume" id="8" type="Decimal" description="None if the data has no volumes."/>
  </sbe:message>
  <sbe:message name="Quote" id="21" description="An empty side has no price; an unknown size is none.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="sourceTime" id="2" type="Time"/>
    <field name="bid" id="3" type="Decimal"/>
    <field name="ask" id="4" type="Decimal"/>
    <field name="bidSize" id="5" type="Decimal"/>
    <field name="askSize" id="6" type="Decimal"/>
  </sbe:message>
  <sbe:message name="Trade" id="22">
    <field name="stream" id="1" type="StreamId"/>
    <field name="sourceTime" id="2" type="Time"/>
    <field name="price" id="3" type="Decimal"/>
    <field name="size" id="4" type="Decimal"/>
    <field name="aggressor" id="5" type="SideCode"/>
  </sbe:message>
  <sbe:message name="Depth" id="23" description="Sets the size at each level; 0 removes it. A snapshot clears the book first.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="sourceTime" id="2" type="Time"/>
    <field name="snapshot" id="3" type="Bool"/>
    <group name="levels" id="4">
      <field name="side" id="5" type="SideCode"/>
      <field name="price" id="6" type="Decimal"/>
      <field name="size" id="7" type="Decimal"/>
    </group>
  </sbe:message>
  <sbe:message name="Row" id="24" description="A value for each of the stream's columns; a missing one is none.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="sourceTime" id="2" type="Time"/>
    <group name="cells" id="3">
      <field name="value" id="4" type="Decimal"/>
    </group>
  </sbe:message>
  <sbe:message name="Split" id="25" description="Each oldShares become newShares.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="sourceTime" id="2" type="Time"/>
    <field name="newShares" id="3" type="int64"/>
    <field name="oldShares" id="4" type="int64"/>
  </sbe:message>
  <sbe:message name="Dividend" id="26">
    <field name="stream" id="1" type="StreamId"/>
    <field name="sourceTime" id="2" type="Time"/>
    <field name="amount" id="3" type="Decimal" description="For each unit held, in the instrument's currency."/>
  </sbe:message>

  <!-- Inputs: a venue's reports, ids 40 to 59. They may come late, twice or out of order. -->

  <sbe:message name="OrderAccepted" id="40">
    <field name="order" id="1" type="int64"/>
  </sbe:message>
  <sbe:message name="Execution" id="41">
    <field name="order" id="1" type="int64"/>
    <field name="execution" id="2" type="int64" description="Unique within the order, and the same when repeated."/>
    <field name="stream" id="3" type="StreamId"/>
    <field name="sourceTime" id="4" type="Time"/>
    <field name="side" id="5" type="SideCode"/>
    <field name="quantity" id="6" type="Decimal"/>
    <field name="price" id="7" type="Decimal"/>
    <field name="fee" id="8" type="Decimal" description="In the instrument's currency."/>
  </sbe:message>
  <sbe:message name="OrderClosed" id="42">
    <field name="order" id="1" type="int64"/>
    <field name="outcome" id="2" type="OutcomeCode"/>
    <field name="reason" id="3" type="ReasonCode"/>
    <data name="text" id="4" type="Text"/>
  </sbe:message>
  <sbe:message name="OrderReplaced" id="43" description="The order's terms as the venue now has them.">
    <field name="order" id="1" type="int64"/>
    <field name="request" id="2" type="int32" description="The replace that this answers, or 0 if none asked."/>
    <field name="revision" id="3" type="int32" description="Counts the venue's changes from 1; 0 while the engine holds it."/>
    <field name="quantity" id="4" type="Decimal" description="The whole, with what has filled."/>
    <field name="limitPrice" id="5" type="Decimal"/>
    <field name="stopPrice" id="6" type="Decimal"/>
  </sbe:message>
  <sbe:message name="RequestRejected" id="44">
    <field name="order" id="1" type="int64"/>
    <field name="request" id="2" type="int32"/>
    <field name="kind" id="3" type="RequestCode"/>
    <field name="reason" id="4" type="ReasonCode"/>
    <data name="text" id="5" type="Text"/>
  </sbe:message>
  <sbe:message name="AmbiguousBar" id="45" description="The simulated venue took the worse of a bar's two readings.">
    <field name="stream" id="1" type="StreamId"/>
  </sbe:message>
  <sbe:message name="ExecutionCorrected" id="50" description="New terms for a fill. A quantity of 0 busts it.">
    <field name="order" id="1" type="int64"/>
    <field name="execution" id="2" type="int64" description="The correction's own name, as in Execution."/>
    <field name="corrects" id="3" type="int64" description="The fill, or an earlier correction of it."/>
    <field name="sourceTime" id="4" type="Time"/>
    <field name="quantity" id="5" type="Decimal"/>
    <field name="price" id="6" type="Decimal"/>
    <field name="fee" id="7" type="Decimal" description="None keeps the fee, which a bust refunds."/>
  </sbe:message>
  <sbe:message name="OrderReleased" id="51" description="An order that the engine has held now goes to the venue.">
    <field name="order" id="1" type="int64"/>
    <field name="orderType" id="2" type="OrderTypeCode" description="What it goes as."/>
  </sbe:message>
  <sbe:message name="OrderReduced" id="52" description="The engine works a link: it asks the venue to cut an order down.">
    <field name="order" id="1" type="int64"/>
    <field name="quantity" id="2" type="Decimal" description="The whole, with what has filled; 0 to cancel."/>
  </sbe:message>

  <!-- Inputs: a take-over. The first comes before Start, and the rest after the predecessor's data. -->

  <sbe:message name="TakeOverBegan" id="60" description="The run goes on with another run's id, order numbers and cash.">
    <field name="generation" id="1" type="int32" description="How many runs had this id before."/>
    <field name="lastOrder" id="2" type="int64"/>
    <field name="lastSentOrder" id="3" type="int64" description="The highest id that the venue may have had."/>
    <field name="cash" id="4" type="Decimal" description="It may be negative, which that of RunOpened cannot."/>
    <data name="takeOver" id="5" type="Text" description="The name that this take-over has in the predecessor's folder."/>
  </sbe:message>
  <sbe:message name="PositionInherited" id="61" description="A position at its exact cost. One of no quantity only gives the last price.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="quantity" id="2" type="Decimal"/>
    <field name="cost" id="3" type="Decimal"/>
    <field name="price" id="4" type="Decimal" description="The average, rounded."/>
    <field name="lastPrice" id="5" type="Decimal"/>
  </sbe:message>
  <sbe:message name="OrderInherited" id="62" description="All that the ledger had of a working order, or of a finished one that may still get a report.">
    <field name="order" id="1" type="int64"/>
    <field name="stream" id="2" type="StreamId"/>
    <field name="sentTime" id="3" type="Time"/>
    <field name="side" id="4" type="SideCode"/>
    <field name="orderType" id="5" type="OrderTypeCode"/>
    <field name="timeInForce" id="6" type="TimeInForceCode"/>
    <field name="postOnly" id="7" type="Bool"/>
    <field name="reduceOnly" id="8" type="Bool"/>
    <field name="quantity" id="9" type="Decimal"/>
    <field name="limitPrice" id="10" type="Decimal"/>
    <field name="stopPrice" id="11" type="Decimal"/>
    <field name="trail" id="12" type="Decimal"/>
    <field name="expiry" id="13" type="Time"/>
    <field name="referencePrice" id="14" type="Decimal"/>
    <field name="filled" id="15" type="Decimal"/>
    <field name="averagePrice" id="16" type="double"/>
    <field name="parent" id="17" type="int64"/>
    <field name="sibling" id="18" type="int64"/>
    <field name="stopLoss" id="19" type="int64"/>
    <field name="takeProfit" id="20" type="int64"/>
    <field name="accepted" id="21" type="Bool"/>
    <field name="closed" id="22" type="Bool"/>
    <field name="outcome" id="23" type="OutcomeCode" description="If it is closed."/>
    <field name="reason" id="24" type="ReasonCode"/>
    <field name="revision" id="25" type="int32"/>
    <field name="requests" id="26" type="int32"/>
    <field name="pendingCancel" id="27" type="int32"/>
    <field name="pendingReplace" id="28" type="int32"/>
    <field name="firstCut" id="29" type="int32"/>
    <field name="latestCut" id="30" type="int32"/>
    <field name="requestedQuantity" id="31" type="Decimal"/>
    <field name="requestedLimit" id="32" type="Decimal"/>
    <field name="requestedStop" id="33" type="Decimal"/>
    <group name="refusedRequests" id="34">
      <field name="first" id="35" type="int32"/>
      <field name="last" id="36" type="int32"/>
    </group>
    <group name="fills" id="37">
      <field name="execution" id="38" type="int64"/>
      <field name="quantity" id="39" type="Decimal"/>
      <field name="price" id="40" type="Decimal"/>
      <field name="fee" id="41" type="Decimal"/>
    </group>
    <group name="corrections" id="42">
      <field name="execution" id="43" type="int64"/>
      <field name="corrects" id="44" type="int64"/>
      <field name="sourceTime" id="45" type="Time"/>
      <field name="quantity" id="46" type="Decimal"/>
      <field name="price" id="47" type="Decimal"/>
      <field name="fee" id="48" type="Decimal"/>
      <field name="fill" id="49" type="int32" description="Its index among the fills, or -1 while that has not come."/>
      <field name="inForce" id="50" type="Bool"/>
    </group>
    <data name="tag" id="51" type="Text"/>
  </sbe:message>
  <sbe:message name="WorkInherited" id="63" description="How far the engine, or a paper run's venue, had worked an inherited order.">
    <field name="order" id="1" type="int64"/>
    <field name="triggered" id="2" type="Bool"/>
    <field name="bestPrice" id="3" type="Decimal" description="Of a trailing stop."/>
    <field name="deadline" id="4" type="Time" description="When its day ends, or never if that is not known."/>
    <field name="held" id="5" type="Bool" description="The rest is the engine's alone."/>
    <field name="released" id="6" type="Bool"/>
    <field name="releasedAtMarket" id="7" type="Bool"/>
    <field name="hasSeenBar" id="8" type="Bool"/>
    <field name="entry" id="9" type="int64"/>
    <field name="partner" id="10" type="int64"/>
    <field name="allocation" id="11" type="Decimal"/>
    <field name="partnerFilled" id="12" type="Decimal"/>
    <field name="cut" id="13" type="Decimal"/>
    <field name="watchingSince" id="14" type="Time"/>
    <field name="cancelRequestedAt" id="15" type="Time"/>
  </sbe:message>
  <sbe:message name="RequestInherited" id="64" description="An order as it was made for the venue, or a cancel or replace that has had no answer.">
    <data name="record" id="1" type="Record"/>
  </sbe:message>
  <sbe:message name="TakeOverCompleted" id="65" description="The successor now has all that it inherits.">
    <field name="halted" id="1" type="Bool"/>
    <data name="stateJson" id="2" type="Text" description="What the predecessor's strategy handed over."/>
  </sbe:message>

  <!-- Inputs: what a live run knows of its venues -->

    <sbe:message name="TradingStatusChanged" id="70" description="An instrument's own reason not to trade. With TRADING it has none, and goes by the phase.">
        <field name="stream" id="1" type="StreamId"/>
        <field name="status" id="2" type="TradingCode"/>
    </sbe:message>
    <sbe:message name="OldDataChanged" id="71" description="Whether the inputs that follow are one venue's old data, which may cause no order at another.">
        <field name="old" id="1" type="Bool"/>
    </sbe:message>
    <sbe:message name="CancelRepeated" id="72" description="The venue may still work an order that the run does not want, so it is asked again.">
        <field name="order" id="1" type="int64"/>
    </sbe:message>
    <sbe:message name="PositionAdjusted" id="73" description="The operator accepted the venue's position. It is booked as a trade with no order and no fee.">
        <field name="stream" id="1" type="StreamId"/>
        <field name="quantity" id="2" type="Decimal" description="The change, with its sign."/>
        <field name="price" id="3" type="Decimal"/>
    </sbe:message>

    <sbe:message name="TermsChanged" id="74" description="What the venue asks of orders in an instrument. A number that is none sets no rule.">
        <field name="stream" id="1" type="StreamId"/>
        <field name="lot" id="2" type="Decimal"/>
        <field name="minQuantity" id="3" type="Decimal"/>
        <field name="minNotional" id="4" type="Decimal"/>
        <field name="timesInForce" id="5" type="TimesInForce"/>
        <field name="usualTimeInForce" id="6" type="TimeInForceCode"/>
        <field name="fractionsForADay" id="7" type="Bool"/>
        <field name="shortSales" id="8" type="Bool"/>
        <field name="postOnly" id="9" type="Bool"/>
        <field name="replaces" id="10" type="Bool"/>
        <field name="reversals" id="11" type="Bool"/>
        <field name="awaitsCancels" id="12" type="Bool"/>
        <group name="ticks" id="13" description="By rising price.">
            <field name="fromPrice" id="14" type="Decimal"/>
            <field name="tick" id="15" type="Decimal"/>
        </group>
        <data name="baseAsset" id="16" type="Text"/>
        <data name="currency" id="17" type="Text" description="Empty unless the run is opening, since it cannot change later."/>
    </sbe:message>
    <sbe:message name="SessionChanged" id="75" description="The venue's current or next session in an instrument.">
        <field name="stream" id="1" type="StreamId"/>
        <field name="openTime" id="2" type="Time"/>
        <field name="closeTime" id="3" type="Time"/>
    </sbe:message>
    <sbe:message name="AssetFee" id="76" description="The fee of the Execution that follows was taken in another asset than the instrument's currency.">
        <field name="order" id="1" type="int64"/>
        <field name="execution" id="2" type="int64"/>
        <field name="amount" id="3" type="Decimal" description="Negative for a rebate."/>
        <field name="worth" id="4" type="Decimal" description="In the instrument's currency; none if the run had no price for the asset."/>
        <field name="stream" id="5" type="StreamId" description="The position that pays, or -1."/>
        <field name="quantity" id="6" type="Decimal" description="How much of that position is given up. The rest comes out of what is set aside."/>
        <field name="price" id="7" type="Decimal"/>
        <field name="inherited" id="8" type="Bool" description="An earlier run booked it, and it is kept in case of a bust."/>
        <data name="asset" id="9" type="Text"/>
    </sbe:message>
    <sbe:message name="CashChanged" id="77" description="The account changed with no order.">
        <field name="activity" id="1" type="int64" description="The same when it is repeated."/>
        <field name="sourceTime" id="2" type="Time"/>
        <field name="kind" id="3" type="CashCode"/>
        <field name="amount" id="4" type="Decimal" description="In the asset; negative if it left the account."/>
        <field name="worth" id="5" type="Decimal" description="In the account's currency; none if it is not booked as cash."/>
        <field name="stream" id="6" type="StreamId" description="The position that earned a dividend or, with no worth, beside which the amount is set aside; or -1."/>
        <data name="asset" id="7" type="Text"/>
    </sbe:message>
    <sbe:message name="BalanceSetAside" id="78" description="So much of an instrument's base asset is in the account, and is no position of the run's.">
        <field name="stream" id="1" type="StreamId"/>
        <field name="quantity" id="2" type="Decimal"/>
    </sbe:message>
    <sbe:message name="DebtAdopted" id="79" description="The run opens with negative cash, which that of RunOpened cannot be.">
        <field name="cash" id="1" type="Decimal"/>
    </sbe:message>
    <sbe:message name="ReversalInherited" id="80" description="An inherited order waits for the position to be closed.">
        <field name="order" id="1" type="int64"/>
    </sbe:message>
    <sbe:message name="ActivitiesInherited" id="81" description="The changes of cash and the splits that earlier runs have booked.">
        <field name="since" id="1" type="Time" description="All up to this time count as booked."/>
        <group name="activities" id="2">
            <field name="activity" id="3" type="int64"/>
            <field name="sourceTime" id="4" type="Time"/>
        </group>
    </sbe:message>

    <!-- Decisions -->

  <sbe:message name="NewOrder" id="100">
    <field name="order" id="1" type="int64" description="Counts from 1."/>
    <field name="stream" id="2" type="StreamId"/>
    <field name="side" id="3" type="SideCode"/>
    <field name="orderType" id="4" type="OrderTypeCode"/>
    <field name="timeInForce" id="5" type="TimeInForceCode"/>
    <field name="postOnly" id="6" type="Bool"/>
    <field name="quantity" id="7" type="Decimal"/>
    <field name="limitPrice" id="8" type="Decimal"/>
    <field name="stopPrice" id="9" type="Decimal"/>
    <field name="trail" id="10" type="Decimal"/>
    <field name="expiry" id="11" type="Time"/>
    <field name="parent" id="12" type="int64" description="For a bracket's exit, its entry; else 0."/>
    <field name="oco" id="13" type="int64" description="An earlier order that this one cancels and is cancelled by; else 0."/>
    <field name="exits" id="14" type="uint8" description="For a bracket's entry, how many exits follow at once."/>
    <data name="tag" id="15" type="Text"/>
  </sbe:message>
  <sbe:message name="CancelOrder" id="101">
    <field name="order" id="1" type="int64"/>
    <field name="request" id="2" type="int32" description="Counts the order's cancels and replaces from 1."/>
  </sbe:message>
  <sbe:message name="ReplaceOrder" id="102" description="All the new terms, changed or not.">
    <field name="order" id="1" type="int64"/>
    <field name="request" id="2" type="int32"/>
    <field name="quantity" id="3" type="Decimal" description="The whole, with what has filled."/>
    <field name="limitPrice" id="4" type="Decimal"/>
    <field name="stopPrice" id="5" type="Decimal"/>
  </sbe:message>
  <sbe:message name="OrderDenied" id="103" description="An order that failed the engine's checks, and never left.">
    <field name="order" id="1" type="int64"/>
    <field name="stream" id="2" type="StreamId"/>
    <field name="side" id="3" type="SideCode"/>
    <field name="orderType" id="4" type="OrderTypeCode"/>
    <field name="timeInForce" id="5" type="TimeInForceCode"/>
    <field name="quantity" id="6" type="Decimal"/>
    <field name="limitPrice" id="7" type="Decimal"/>
    <field name="stopPrice" id="8" type="Decimal"/>
    <field name="reason" id="9" type="ReasonCode"/>
    <data name="tag" id="10" type="Text"/>
  </sbe:message>
  <sbe:message name="RequestDenied" id="104" description="A cancel or replace that failed the engine's checks.">
    <field name="order" id="1" type="int64"/>
    <field name="kind" id="2" type="RequestCode"/>
    <field name="reason" id="3" type="ReasonCode"/>
  </sbe:message>
  <sbe:message name="HaltChanged" id="105">
    <field name="halted" id="1" type="Bool"/>
    <field name="byLossLimit" id="2" type="Bool"/>
  </sbe:message>
  <sbe:message name="ReduceOnly" id="106" description="The NewOrder that follows may only reduce the position.">
    <field name="order" id="1" type="int64"/>
  </sbe:message>
  <sbe:message name="TimerSet" id="110">
    <field name="timer" id="1" type="int64"/>
    <field name="deadline" id="2" type="Time"/>
    <field name="period" id="3" type="int64" description="Nanoseconds, or 0 if it fires once."/>
    <field name="timeOfDay" id="4" type="int64" description="Of a daily timer, in nanoseconds."/>
    <data name="name" id="5" type="Text"/>
    <data name="zone" id="6" type="Text" description="Of a daily timer; else empty."/>
  </sbe:message>
  <sbe:message name="TimerRemoved" id="111">
    <field name="timer" id="1" type="int64"/>
  </sbe:message>
  <sbe:message name="ScheduleSet" id="112">
    <field name="kind" id="1" type="ScheduleCode"/>
    <field name="period" id="2" type="int64"/>
    <data name="name" id="3" type="Text"/>
  </sbe:message>
  <sbe:message name="Connect" id="113" description="The strategy asks for a table, or a platform's symbol.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="tradable" id="2" type="Bool"/>
    <data name="database" id="3" type="Text" description="Empty for the default database, or the platform."/>
    <data name="name" id="4" type="Text"/>
  </sbe:message>
  <sbe:message name="Exit" id="114"/>
  <sbe:message name="Failure" id="115" description="A handler threw. The message may vary by JVM, so it is in a note.">
    <field name="fatal" id="1" type="Bool"/>
    <data name="exception" id="2" type="Text"/>
  </sbe:message>

  <!-- Notes -->

  <sbe:message name="RunClosed" id="200" description="Always the last record of a finished run.">
    <field name="endType" id="1" type="EndCode"/>
    <data name="digest" id="2" type="Text"/>
  </sbe:message>
  <sbe:message name="Log" id="201">
    <data name="text" id="1" type="Text"/>
  </sbe:message>
  <sbe:message name="Warning" id="202" description="From the engine, for whoever runs it.">
    <data name="text" id="1" type="Text"/>
  </sbe:message>
  <sbe:message name="FailureTrace" id="203">
    <data name="text" id="1" type="Text"/>
  </sbe:message>
  <sbe:message name="PlotDefined" id="204">
    <field name="plot" id="1" type="int32" description="Counts from 0."/>
    <field name="stream" id="2" type="StreamId" description="The instrument that it is drawn with, or -1."/>
    <data name="name" id="3" type="Text"/>
  </sbe:message>
  <sbe:message name="Plot" id="205">
    <field name="plot" id="1" type="int32"/>
    <field name="value" id="2" type="double"/>
  </sbe:message>
  <sbe:message name="DenialText" id="206" description="Why the next denial was made. A note, so that wording can change.">
    <data name="text" id="1" type="Text"/>
  </sbe:message>
  <sbe:message name="WarmUpDelayed" id="207" description="An instrument's late start held back onNext after another was ready.">
    <field name="stream" id="1" type="StreamId"/>
    <field name="intervals" id="2" type="int64"/>
    <field name="since" id="3" type="Time" description="The first of those intervals."/>
  </sbe:message>
  <sbe:message name="CostModelsUsed" id="208" description="The classes of a backtest's own models. One that is empty is from the configuration.">
    <data name="feeModel" id="1" type="Text"/>
    <data name="slippageModel" id="2" type="Text"/>
  </sbe:message>

  <!-- Notes of a live run -->

  <sbe:message name="FlagsAllowed" id="216" description="The run's inputs may have flags. A run that began in journal format 1 never has this note."/>
  <sbe:message name="LiveOpened" id="220">
    <field name="lockstep" id="1" type="Bool"/>
    <field name="backfill" id="2" type="int64" description="In nanoseconds."/>
    <data name="run" id="3" type="Text" description="The id that its platform knows it by."/>
  </sbe:message>
  <sbe:message name="Checkpoint" id="221" description="How far the platform had come, in its own terms.">
    <field name="key" id="1" type="int32"/>
    <field name="value" id="2" type="int64"/>
  </sbe:message>
  <sbe:message name="VenueDefined" id="224" description="One of a run's platforms. A run without this note has one.">
        <field name="venue" id="1" type="int32" description="Counts from 0."/>
        <field name="features" id="2" type="VenueFeatures"/>
        <field name="dataOnly" id="3" type="Bool"/>
        <data name="name" id="4" type="Text"/>
    </sbe:message>
    <sbe:message name="StreamRouted" id="225" description="Where a stream's data comes from and its orders go, and its symbol at each.">
        <field name="stream" id="1" type="StreamId"/>
        <field name="dataVenue" id="2" type="int32"/>
        <field name="orderVenue" id="3" type="int32"/>
        <data name="dataSymbol" id="4" type="Text"/>
        <data name="orderSymbol" id="5" type="Text"/>
    </sbe:message>
    <sbe:message name="VenueCheckpoint" id="226" description="A Checkpoint of any platform but the first.">
        <field name="venue" id="1" type="int32"/>
        <field name="key" id="2" type="int32"/>
        <field name="value" id="3" type="int64"/>
    </sbe:message>
    <sbe:message name="TextCheckpoint" id="227" description="A platform's own text. An empty value removes the key.">
        <field name="venue" id="1" type="int32"/>
        <data name="key" id="2" type="Text"/>
        <data name="value" id="3" type="Text"/>
    </sbe:message>
    <sbe:message name="AccountSharing" id="228" description="Whether others trade in the account at a venue, so that positions are not compared.">
        <field name="venue" id="1" type="int32"/>
        <field name="shared" id="2" type="Bool"/>
    </sbe:message>
    <sbe:message name="OrderAdopted" id="229" description="An earlier run's order has this id in this run. Its terms are in an OrderInherited.">
        <field name="order" id="1" type="int64"/>
        <field name="venue" id="2" type="int32"/>
        <data name="openOrderJson" id="3" type="Text" description="As the platform listed it."/>
    </sbe:message>
    <sbe:message name="Suspended" id="213" description="The last record of a process that suspended its run."/>
  <sbe:message name="Matched" id="222" description="Paper trading showed the simulated venue this data, which the strategy sees after its fills.">
    <data name="record" id="1" type="Record"/>
  </sbe:message>
  <sbe:message name="Latency" id="223" description="Nanoseconds that the engine thread spent on each market event, since the process began.">
    <field name="events" id="1" type="int64"/>
    <field name="p50" id="2" type="int64"/>
    <field name="p90" id="3" type="int64"/>
    <field name="p99" id="4" type="int64"/>
    <field name="p999" id="5" type="int64"/>
    <field name="max" id="6" type="int64"/>
    <group name="slowest" id="7">
      <field name="sequence" id="8" type="int64"/>
      <field name="nanos" id="9" type="int64"/>
    </group>
  </sbe:message>

  <!-- Never journaled: between a client and its server, or across the ring -->

  <sbe:message name="Hello" id="300" description="Its first field is the same in every version of the protocol.">
    <field name="protocol" id="1" type="int32" description="With bit 16 set if the run shares its account."/>
    <field name="venue" id="2" type="int64" description="The server that the run has used, or 0."/>
    <field name="position" id="3" type="int64" description="How many sequenced messages the client has."/>
    <field name="backfill" id="4" type="int64"/>
    <data name="run" id="5" type="Text"/>
    <data name="token" id="6" type="Text"/>
  </sbe:message>
  <sbe:message name="Connected" id="301" description="Follows a StreamDefined for each stream on offer.">
    <field name="protocol" id="1" type="int32"/>
    <field name="venue" id="2" type="int64"/>
    <field name="features" id="3" type="VenueFeatures"/>
    <field name="lockstep" id="4" type="Bool"/>
    <field name="opening" id="5" type="Time" description="Where a new run's data would begin; never if by the wall clock."/>
  </sbe:message>
  <sbe:message name="Refused" id="302">
    <field name="retry" id="1" type="Bool"/>
    <data name="text" id="2" type="Text"/>
  </sbe:message>
  <sbe:message name="Heartbeat" id="303"/>
  <sbe:message name="Subscribe" id="304">
    <data name="symbolsJson" id="1" type="Text"/>
  </sbe:message>
  <sbe:message name="CaughtUp" id="305"/>
  <sbe:message name="Inquiry" id="306">
    <field name="order" id="1" type="int64"/>
  </sbe:message>
  <sbe:message name="OrderKnown" id="307">
    <field name="order" id="1" type="int64"/>
    <field name="request" id="2" type="int32" description="The latest that the venue has had; -1 if not even the order."/>
  </sbe:message>
  <sbe:message name="AccountRequest" id="308"/>
  <sbe:message name="AccountState" id="309">
    <data name="holdingsJson" id="1" type="Text"/>
  </sbe:message>
  <sbe:message name="Progress" id="310" description="The client has handled this many messages, and sent all that they caused.">
    <field name="position" id="1" type="int64"/>
    <field name="intervalDue" id="2" type="Time"/>
    <field name="timerDue" id="3" type="Time"/>
    <field name="ending" id="4" type="Bool"/>
    <field name="endType" id="5" type="EndCode"/>
  </sbe:message>
  <sbe:message name="Goodbye" id="311"/>
  <sbe:message name="Disconnected" id="312">
    <data name="text" id="1" type="Text"/>
  </sbe:message>
  <sbe:message name="Instruction" id="313" description="An operator's JSON.">
    <data name="text" id="1" type="Text"/>
  </sbe:message>
  <sbe:message name="Delivered" id="314" description="A sequenced message, with its number.">
    <field name="position" id="1" type="int64"/>
    <data name="record" id="2" type="Record"/>
  </sbe:message>
  <sbe:message name="OpenOrdersRequest" id="340" description="Asks a server for the OpenOrders of its whole account."/>
  <sbe:message name="LastOrderRequest" id="317" description="Before Subscribe: asks for an OrderKnown that names the highest order of the run, or 0."/>
  <sbe:message name="Skipped" id="318" description="Takes the number of a message for a stream that the run no longer subscribes to."/>
    <sbe:message name="OpenOrders" id="320" description="A venue's open orders; a JSON null if it cannot say. A long list comes in several.">
        <field name="last" id="1" type="Bool"/>
        <data name="ordersJson" id="2" type="Text"/>
    </sbe:message>
    <sbe:message name="OrderUncertain" id="321" description="A request may or may not have taken effect.">
        <field name="order" id="1" type="int64"/>
    </sbe:message>
    <sbe:message name="FilledTotal" id="322" description="What the venue has filled of an order in all.">
        <field name="order" id="1" type="int64"/>
        <field name="quantity" id="2" type="Decimal"/>
        <field name="averagePrice" id="3" type="Decimal"/>
    </sbe:message>
    <sbe:message name="VenueHalt" id="323">
        <field name="stream" id="1" type="StreamId"/>
        <field name="halted" id="2" type="Bool"/>
        <data name="text" id="3" type="Text"/>
    </sbe:message>
    <sbe:message name="SharingPermitted" id="324" description="A new run may open beside positions and orders that are not its own."/>
    <sbe:message name="TermsOffered" id="330">
        <data name="symbol" id="1" type="Text"/>
        <data name="termsJson" id="2" type="Text"/>
    </sbe:message>
    <sbe:message name="FilledWithFee" id="331" description="A fill whose fee names its asset.">
        <field name="order" id="1" type="int64"/>
        <field name="execution" id="2" type="int64"/>
        <field name="sourceTime" id="3" type="Time"/>
        <field name="quantity" id="4" type="Decimal"/>
        <field name="price" id="5" type="Decimal"/>
        <field name="fee" id="6" type="Decimal"/>
        <data name="asset" id="7" type="Text"/>
    </sbe:message>
    <sbe:message name="BalancesState" id="332" description="Answers a request for the account.">
        <data name="balancesJson" id="1" type="Text"/>
        <data name="pricesJson" id="2" type="Text"/>
    </sbe:message>
    <sbe:message name="CashReported" id="333">
        <field name="activity" id="1" type="int64"/>
        <field name="sourceTime" id="2" type="Time"/>
        <field name="kind" id="3" type="CashCode"/>
        <field name="amount" id="4" type="Decimal"/>
        <data name="asset" id="5" type="Text"/>
        <data name="symbol" id="6" type="Text"/>
    </sbe:message>
    <sbe:message name="SplitReported" id="334">
        <field name="stream" id="1" type="StreamId"/>
        <field name="sourceTime" id="2" type="Time"/>
        <field name="newShares" id="3" type="int64"/>
        <field name="oldShares" id="4" type="int64"/>
    </sbe:message>
</sbe:messageSchema>
