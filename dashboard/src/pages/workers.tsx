import type { ReactNode } from 'react';
import { Heading } from '../parts/layout.tsx';
import { WorkerTable } from '../parts/worker-table.tsx';

export function WorkersPage(): ReactNode {
  return (
    <>
      <Heading title="Workers" />
      <section className="panel">
        <WorkerTable />
      </section>
    </>
  );
}
