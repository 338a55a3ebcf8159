import type { ButtonHTMLAttributes, ReactNode } from 'react';

export function IconButton({
  label,
  icon,
  ...rest
}: { label: string; icon: ReactNode } & ButtonHTMLAttributes<HTMLButtonElement>) {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      {icon}
    </button>
  );
}
