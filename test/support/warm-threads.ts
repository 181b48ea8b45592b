// New threads take seconds to load and get up to speed, and the tests open hundreds of pools. So in a process that test
// files share, a pool that is destroyed while idle keeps its threads, and does the work of the next one like it.
import { setImmediate } from 'node:timers/promises';
import { Piscina } from 'piscina';

function lendThreads() {
  const { run, destroy } = Piscina.prototype;
  const spares = {};
  const loans = new WeakMap();
  const sparesLike = ({ options: { filename, maxThreads } }) => (spares[`${maxThreads} ${filename}`] ??= []);

  Piscina.prototype.run = function (...given) {
    if (!loans.has(this)) loans.set(this, { lender: sparesLike(this).pop() ?? this, tasks: 0, isOver: false });
    const loan = loans.get(this);
    loan.lender.options.idleTimeout = 3_600_000;
    loan.tasks++;
    return run.apply(loan.lender, given).finally(() => loan.tasks--);
  };

  Piscina.prototype.destroy = async function () {
    const loan = loans.get(this);
    if (!loan) return destroy.call(this);
    if (loan.isOver) return;
    loan.isOver = true;
    // Tasks that were just aborted have ended their own threads, and settle at once.
    await setImmediate();
    if (loan.tasks > 0) return destroy.call(loan.lender);
    sparesLike(this).push(loan.lender);
  };
}

// This runs before every file, and the threads outlast them all.
if (!globalThis.lendsThreads) lendThreads();
globalThis.lendsThreads = true;
