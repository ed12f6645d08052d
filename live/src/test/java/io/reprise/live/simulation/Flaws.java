package io.reprise.live.simulation;

import java.util.Random;

/**
 * What a venue can say, and how it goes wrong beyond what the port allows any platform.
 *
 * @param listsOrders whether it lists the open orders
 * @param givesTotals whether an inquiry's answer has what the order has filled in all
 * @param fillsWhileAsked whether its account is from before or after fills that are in flight
 * @param drops whether requests, reports and answers are lost on a connection that stays up
 * @param forgets whether an order vanishes with no report
 * @param ignoresCancels whether an order goes on working after its cancel was confirmed
 * @param reusesIds whether an order has two fills of one name. All number their fills by order
 * @param hasOthers whether others trade in the account
 */
record Flaws(
        boolean listsOrders,
        boolean givesTotals,
        boolean fillsWhileAsked,
        boolean drops,
        boolean forgets,
        boolean ignoresCancels,
        boolean reusesIds,
        boolean hasOthers) {
    static final Flaws NONE = new Flaws(false, false, false, false, false, false, false, false);

    /** Whether an order can end with nothing to show it, until a cancel of it is refused. */
    boolean hidesEnds() {
        return reusesIds && !listsOrders && !givesTotals;
    }

    /** On a shared account only totals can show a fill that is lost for good, and only a list an order that lives on. */
    static Flaws choose(Random random, boolean sound, boolean shared) {
        boolean lists = random.nextBoolean();
        boolean totals = random.nextBoolean() || shared;
        return new Flaws(
                lists,
                totals,
                true,
                !sound && random.nextInt(3) > 0,
                !sound && random.nextInt(3) == 0,
                !sound && lists && !shared && random.nextInt(3) == 0,
                !sound && random.nextInt(3) == 0,
                (shared || !sound) && random.nextInt(shared ? 1 : 3) == 0);
    }
}
