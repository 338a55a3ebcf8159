import { type KeyboardEvent, type ReactNode, type ToggleEvent, useId, useRef } from 'react';
import { IconButton } from './IconButton.tsx';

interface Props {
  readonly label: string;
  readonly icon: ReactNode;
  readonly items: readonly { readonly label: string; act(): unknown }[];
}

/** A button with a list of actions. The browser's popover closes it on Escape or a click elsewhere. */
export function Menu({ label, icon, items }: Props) {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);

  const place = ({ newState, currentTarget: menu }: ToggleEvent<HTMLDivElement>) => {
    const button = menu.previousElementSibling?.getBoundingClientRect();
    if (newState !== 'open' || !button) return;
    const opensLeft = button.left > 220;
    menu.style.inset = `${Math.min(button.bottom + 4, innerHeight - 34 * items.length - 16)}px ${opensLeft ? `${innerWidth - button.right}px` : 'auto'} auto ${opensLeft ? 'auto' : `${button.left}px`}`;
  };
  const move = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
  };
  return (
    <>
      <IconButton label={label} icon={icon} popoverTarget={id} aria-haspopup="menu" />
      <div
        id={id}
        ref={list}
        className="menu"
        role="menu"
        tabIndex={-1}
        popover="auto"
        onBeforeToggle={place}
        onToggle={({ newState }) => newState === 'open' && list.current?.querySelector('button')?.focus()}
        onKeyDown={move}
      >
        {items.map((item) => (
          <button
            key={item.label}
            role="menuitem"
            onClick={() => {
              list.current?.hidePopover();
              item.act();
            }}
          >
            {item.label}
          </button>
        ))}
      </div>
    </>
  );
}
