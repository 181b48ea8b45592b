import type { ReactNode } from 'react';
import { useTitle } from '../address.ts';

export function Heading({
  title,
  above,
  children,
}: {
  title: string;
  above?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  useTitle(title);
  return (
    <header className="heading">
      <div>
        {above && <p className="above">{above}</p>}
        <h1>{title}</h1>
      </div>
      <div className="row">{children}</div>
    </header>
  );
}

export function Panel({
  id,
  title,
  note,
  children,
}: {
  id?: string;
  title: string;
  note?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <section id={id} className="panel">
      <h2>{title}</h2>
      {note && <p className="note">{note}</p>}
      {children}
    </section>
  );
}

/** Labelled values. Missing ones are left out. `tiles` shows them large, side by side. */
export function Facts({ of, tiles }: { of: Record<string, ReactNode>; tiles?: boolean }): ReactNode {
  const shown = Object.entries(of).filter(([, value]) => value !== undefined && value !== false && value !== '');
  return (
    <dl className={tiles ? 'tiles' : 'facts'}>
      {shown.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export type Column<Row> = [heading: string, cell: (row: Row) => ReactNode, kind?: 'numeric'];

export function Table<Row extends { id: string }>({
  rows,
  columns,
}: {
  rows: readonly Row[];
  columns: readonly Column<Row>[];
}): ReactNode {
  return (
    <div className="scrolls">
      <table>
        <thead>
          <tr>
            {columns.map(([heading, , kind]) => (
              <th key={heading} scope="col" className={kind}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id}>
              {columns.map(([heading, cell, kind]) => (
                <td key={heading} className={kind} data-heading={heading}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
